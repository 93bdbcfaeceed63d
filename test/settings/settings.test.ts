import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readSettings } from "../../src/settings/settings.js";

test("the default limits", () => {
  expect(readSettings({}).limits).toMatchObject({
    maxCpuMs: 15_000,
    maxMemoryBytes: 32 * 1024 * 1024,
    maxSourceBytes: 256 * 1024,
    maxInputBytes: 1024 * 1024,
    maxOutputBytes: 256 * 1024,
    inputWaitSeconds: 3600,
    followUpSeconds: 120,
    retentionSeconds: 7 * 24 * 3600,
  });
});

test.each([
  ["DISCORD_TOKEN", "Bot abc.def", { discordToken: "abc.def" }],
  ["DISCORD_API_URL", "http://127.0.0.1:1/api/", { discordApiUrl: "http://127.0.0.1:1/api" }],
  [
    "DATABASE_URL",
    "postgresql://u@/d?host=/run/postgresql",
    { databaseUrl: "postgresql://u@/d?host=/run/postgresql" },
  ],
  ["TARPIT_MAX_STEPS", "1_000", { limits: { maxSteps: 1000 } }],
  ["TARPIT_WORKERS", "16", { workerCount: 16 }],
  ["TARPIT_LOG_LEVEL", "ERROR", { logLevel: "error" }],
])("%s=%s is understood", (name, value, settings) => {
  expect(readSettings({ [name]: value })).toMatchObject(settings);
});

test.each([
  ["DISCORD_TOKEN", "“secret”"],
  ["DATABASE_URL", "mysql://u:secret@h/d"],
  ["REDIS_URL", "secret:6379"],
  ["TARPIT_WORKERS", "17"],
  ["TARPIT_MAX_STEPS", "0"],
  ["TARPIT_MAX_MEMORY_BYTES", "32MiB"],
  ["TARPIT_LOG_LEVEL", "loud"],
])("%s=%s is refused by name, without repeating a secret", (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(new RegExp(`^${name} (?!.*secret)`));
});

test.each([".env.example", "docs/configuration.md"])("%s has every setting, and no other", (path) => {
  const read = new Set();
  readSettings(new Proxy({}, { get: (_, name) => void read.add(name) }));
  expect(new Set(readFileSync(path, "utf8").match(/\b(?:DISCORD|DATABASE|REDIS|TARPIT)_[A-Z_]+/g))).toEqual(
    read,
  );
});
