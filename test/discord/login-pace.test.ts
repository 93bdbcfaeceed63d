import { once } from "node:events";
import { Events, GatewayCloseCodes } from "discord.js";
import { expect, onTestFinished, test } from "vitest";
import { createClient, logIn } from "../../src/discord/client.js";
import { startStandIn } from "../support/discord.js";

test.each([
  ["over half of the logins used", 24, /shard 0 waits (3600|35\d\d) s/],
  ["no login left", 0, /shard 0 waits 86400 s/],
])(
  "with %s, a shard whose session is ended waits before it logs in again",
  async (_name, remaining, warning) => {
    const logins = {};
    const standIn = await startStandIn({ logins });
    const client = createClient(standIn.apiUrl);
    onTestFinished(() => client.destroy());
    await logIn(client, standIn.token);

    logins.remaining = remaining;
    const next = Promise.race([once(client, Events.Warn), once(client, Events.ShardReady)]);
    standIn.gateway.closeSockets(GatewayCloseCodes.InvalidSeq);
    expect(await next).toEqual([expect.stringMatching(warning)]);
    expect(standIn.gateway.connectedShards).toEqual([]);
  },
);
