import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { REST, Routes } from "discord.js";
import { describe, expect, test } from "vitest";
import { openChannel, startStandIn } from "../support/discord.js";
import { openApiChecker } from "../support/openapi.js";
import { cleanEnvironment, scratchFolder } from "../support/scratch.js";

test("a request that the stand-in takes but the file does not fails the test file", () => {
  const folder = scratchFolder();
  const api = join(folder, "api.json");
  writeFileSync(api, JSON.stringify({ paths: { "/gateway": { get: {} } }, components: {} }));
  writeFileSync(
    join(folder, "request.test.ts"),
    `import { startStandIn } from ${JSON.stringify(resolve("test/support/discord.ts"))};
    test("asks", async () => {
      const { apiUrl, token } = await startStandIn();
      const { status } = await fetch(apiUrl + "/v10/gateway/bot", { headers: { authorization: "Bot " + token } });
      expect(status).toBe(200);
    });`,
  );
  const config = { test: { setupFiles: [resolve("test/support/file-setup.ts")] } };
  writeFileSync(join(folder, "vitest.config.mjs"), `export default ${JSON.stringify(config)};`);
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [resolve("node_modules/vitest/vitest.mjs"), "run", "--globals", "--no-cache"],
    { cwd: folder, env: cleanEnvironment({ DISCORD_OPENAPI: api, NO_COLOR: "1" }), encoding: "utf8" },
  );
  expect([status, stdout, stderr]).toEqual([
    1,
    expect.stringContaining("1 passed"),
    expect.stringContaining("GET /api/v10/gateway/bot: there is no such route"),
  ]);
});

describe.skipIf(!process.env.DISCORD_OPENAPI)("Discord's own file", () => {
  const FILES = [{ name: "a.txt", data: "a" }];

  test.each([
    ["a good post", "post", { body: { content: "a" }, files: FILES }, undefined],
    ["a wrong method", "put", { body: { content: "a" } }, "no such route"],
    ["a wrong type", "post", { body: { content: "a", tts: "yes" } }, "body/tts must be boolean"],
    ["a wrong payload_json", "post", { body: { tts: "yes" }, files: FILES }, "body/tts must be boolean"],
    [
      "a wrong query",
      "post",
      { body: { content: "a" }, query: new URLSearchParams("a=1") },
      "no query parameter a",
    ],
  ])("%s", async (_name, method, request, problem) => {
    const standIn = await startStandIn({ expectsBadRequests: true });
    const rest = new REST({ api: standIn.apiUrl }).setToken(standIn.token);
    await Promise.allSettled([
      rest[method](Routes.channelMessages(openChannel(standIn).channel.id), request),
    ]);
    expect(standIn.requests.map(openApiChecker(process.env.DISCORD_OPENAPI))).toEqual([
      problem && expect.stringContaining(problem),
    ]);
  });
});
