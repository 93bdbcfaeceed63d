import { once } from "node:events";
import { createServer } from "node:http";
import getPort from "get-port";
import { describe, expect, onTestFinished, test } from "vitest";
import { settingsFor, startStandIn } from "../support/discord.js";
import { Tarpit } from "../support/tarpit.js";

describe("a bad token or setting gets one sentence", () => {
  /** A port on which this test has made sure that nothing listens. */
  const closedPort = () => getPort({ host: "127.0.0.1" });

  async function apiWithoutGateway(remaining) {
    const url = `ws://127.0.0.1:${await closedPort()}`;
    const limit = { total: 1000, remaining, reset_after: 1000, max_concurrency: 1 };
    const server = createServer((_request, response) => {
      response.setHeader("content-type", "application/json");
      response.end(JSON.stringify({ url, shards: 1, session_start_limit: limit }));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    return { DISCORD_API_URL: `http://127.0.0.1:${server.address().port}/api` };
  }

  test.each([
    ["a wrong token", async () => ({ DISCORD_TOKEN: "wrong-secret" }), /does not accept DISCORD_TOKEN/],
    [
      "no Discord",
      async () => ({ DISCORD_API_URL: `http://127.0.0.1:${await closedPort()}/api` }),
      /Cannot log in to Discord.*ECONNREFUSED/,
    ],
    [
      "no database",
      async () => ({ DATABASE_URL: `postgres://u:secret@127.0.0.1:${await closedPort()}/d` }),
      /ECONNREFUSED.*DATABASE_URL/,
    ],
    [
      "no Redis",
      async () => ({ REDIS_URL: `redis://:secret@127.0.0.1:${await closedPort()}` }),
      /ECONNREFUSED.*REDIS_URL/,
    ],
    [
      "a stray % in a URL",
      async () => ({ REDIS_URL: `redis://:secret%@127.0.0.1:${await closedPort()}` }),
      /REDIS_URL/,
    ],
    ["no gateway", () => apiWithoutGateway(1000), /gateway does not answer/],
    ["no logins left today", () => apiWithoutGateway(0), /Not enough sessions/],
    ["a file for a data folder", async () => ({ TARPIT_DATA_DIR: process.execPath }), /TARPIT_DATA_DIR/],
    ["a word for a number", async () => ({ TARPIT_WORKERS: "two" }), /TARPIT_WORKERS must be a whole number/],
    [
      "a shard beyond the count",
      async () => ({ TARPIT_SHARDS: "2", TARPIT_SHARD_COUNT: "2" }),
      /from 0 to 1/,
    ],
  ])("%s", async (_name, settings, sentence) => {
    const tarpit = new Tarpit(settingsFor(await startStandIn(), await settings()));
    expect(await tarpit.exitCode).toBe(2);
    expect(tarpit.output).toMatch(sentence);
    expect(tarpit.output).toMatch(/^[^\n]+\.\n$/);
    expect(tarpit.output).not.toContain("secret");
  });
});
