import { REST, Routes } from "discord.js";
import { ApplicationIntegrationType } from "discord-api-types/v10";
import { afterEach, expect, test } from "vitest";
import { BOT } from "../../src/playground/stand-in/ids.js";
import { openChannel, openServer, outputOf, settingsFor, startStandIn } from "../support/discord.js";
import { stopEveryTarpit, Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

afterEach(stopEveryTarpit);

const registrations = ({ requests }) => requests.filter(({ method }) => method === "PUT");

test("a rate limit on registering holds up no answer, and the log tells of it", async () => {
  const standIn = await startStandIn();
  const rest = new REST({ api: standIn.apiUrl }).setToken(standIn.token);
  for (const _ of [1, 2]) await rest.put(Routes.applicationCommands(BOT.id), { body: [] });
  const tarpit = new Tarpit(settingsFor(standIn));
  await until(() => registrations(standIn).at(-1).status === 429);

  const { author } = openChannel(standIn);
  expect(outputOf(await author.run("lain", "hi"))).toBe("hi");
  expect((await author.ask("./help")).content).toContain("with `/run`");
  expect(standIn.interactions.commands).toEqual([]);
  await until(() => /"retryInMs":\d+,"msg":"Discord rate-limits registering/.test(tarpit.output));
  await until(() => tarpit.output.includes("Logged in as"));
});

test("neither a server's outage nor a shard that is still logging in makes the bot deaf", async () => {
  const standIn = await startStandIn({
    shardCount: 2,
    // This is less than the 15 s for which discord.js waits for a server.
    responseDeadlineMs: 12_000,
    application: { integration_types_config: { [ApplicationIntegrationType.GuildInstall]: {} } },
  });
  const [early, late] = [0, 1].map((id) => openServer(standIn, { shard: [id, 2] }).openChannel());
  const failing = openServer(standIn, { shard: [0, 2], botState: "unavailable" });
  const inOutage = failing.openChannel();
  let letIn: (value?: unknown) => void;
  const held = new Promise((resolve) => {
    letIn = resolve;
  });
  standIn.gateway.holdLogin = (shardId) => (shardId === 1 ? held : undefined);
  const tarpit = new Tarpit(settingsFor(standIn, { TARPIT_MONITOR_PORT: "0" }));
  await until(() => standIn.interactions.commands.length > 0);

  expect((await early.author.use("run", { language: "aeav", code: "out 6 mul 7" })).content).toContain("42");
  expect(outputOf(await early.author.run("lain", "typed"))).toBe("typed");
  expect((await inOutage.author.use("run", { language: "aeav", code: "out 6 mul 7" })).content).toContain(
    "42",
  );
  expect(standIn.gateway.connectedShards).toEqual([0]);

  letIn();
  await until(() => tarpit.monitorUrl);
  expect((await fetch(`${tarpit.monitorUrl}/readyz`)).status).toBe(200);
  expect(outputOf(await late.author.run("lain", "late"))).toBe("late");
  failing.setBotState("member");
  expect(outputOf(await inOutage.author.run("lain", "back"))).toBe("back");
});
