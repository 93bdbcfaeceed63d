// No engine is needed: these hold the files to what docs/operations.md promises.
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { readSettings } from "../src/settings/settings.js";

const dockerfile = readFileSync("Dockerfile", "utf8");
const { services, networks } = parse(readFileSync("docker-compose.yml", "utf8"), { merge: true });

test("the build is sent exactly what it copies, and the image does not run as root", () => {
  const copied = [...dockerfile.matchAll(/^COPY (?!--from)(.*) \S+$/gm)].flatMap(([, from]) =>
    from.split(" "),
  );
  const sent = readFileSync(".dockerignore", "utf8").match(/(?<=^!).*/gm);
  expect(new Set(sent)).toEqual(new Set(copied));
  expect(copied.filter((path) => !existsSync(path))).toEqual([]);
  expect(dockerfile.match(/^USER .*/gm)).toEqual(["USER node"]);
});

test("no port is published, and the stores have volumes and health checks", () => {
  expect(Object.values(services).filter(({ ports }) => ports)).toEqual([]);
  for (const store of [services.postgres, services.redis])
    expect(store).toMatchObject({ volumes: [expect.any(String)], healthcheck: { test: expect.any(Array) } });
});

test("a worker has valid settings, no token and no way out", () => {
  const { environment, networks: joined } = services.worker;
  expect(environment.DISCORD_TOKEN).toBe("");
  expect(joined.map((name) => networks[name].internal)).toEqual([true]);
  const { monitor } = readSettings({ ...environment, DISCORD_TOKEN: undefined });
  expect(dockerfile).toContain(`TARPIT_MONITOR_PORT=${monitor.port}`);
});

test.each(Object.keys(services))("the %s service has a memory limit and a bounded log", (name) => {
  expect(services[name]).toMatchObject({
    mem_limit: expect.stringMatching(/\d+m\}?$/),
    logging: { options: { "max-size": expect.any(String), "max-file": expect.any(String) } },
  });
});
