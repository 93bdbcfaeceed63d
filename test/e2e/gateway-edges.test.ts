import { expect, test } from "vitest";
import { isMessageInUse } from "../../src/all-features/answers.js";
import { openTables } from "../support/database.js";
import {
  fenced,
  labelsOf,
  openChannel,
  openServer,
  outputOf,
  SUBTRACTION,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { query, startPostgres } from "../support/postgres.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn({ responseDeadlineMs: 60_000, shardCount: 2 });
const { url } = await startPostgres();
await Tarpit.start(settingsFor(standIn, { DATABASE_URL: url, TARPIT_USER_WAITING_RUNS: "1" }));

test.each([8, 9, 10])("a reply finds the code that it names with %i messages between them", async (count) => {
  const { author, other } = openChannel(standIn);
  const code = other.say(fenced("out 7", "aeav"));
  for (let index = 0; index < count; index++) other.say("chat");
  expect(outputOf(await author.ask("./run", code))).toBe("7");
});

test("a person's waiting runs hold up their next run, but not their debugger", async () => {
  const { author, when } = openChannel(standIn);
  const view = await author.ask("./debug aeav `out 1 out 2`");
  await author.run("aeav", SUBTRACTION);
  expect(outputOf(await author.run("aeav", "out 3"))).toBeUndefined();
  await author.press(view, "Step");
  await when(view, ({ content }) => content !== view.content);

  const db = await openTables(url);
  await until(() => isMessageInUse(db, view.id));
  expect(await isMessageInUse(db, "1")).toBe(false);
});

test.each([
  ["still valid", "9999999999999", true],
  ["past its time", "1", false],
])(
  "where the bot is not a member, an expiry uses only the prompt's token, %s",
  async (_name, atMs, isTold) => {
    const { author, channel, current, requests } = openServer(standIn, { botState: "absent" }).openChannel();
    const prompt = await author.use("run", { language: "aeav", code: SUBTRACTION });
    const ofRun = `run_id = (select id from runs where channel_id = '${channel.id}')`;
    const doneCount = async () =>
      (await query(url, `select from replies where state = 'done' and ${ofRun}`)).length;
    await until(async () => (await doneCount()) === 1);
    await query(
      url,
      `update replies set slot = slot::jsonb || '{"tokenExpiresAtMs": ${atMs}}' where ${ofRun}`,
    );
    await query(url, "update runs set expires_at = now() where channel_id = $1", [channel.id]);
    await until(async () => (await doneCount()) === 2);
    const { content } = current(prompt);
    expect([content.includes("**Expired.**"), labelsOf(current(prompt)).length === 0]).toEqual([
      isTold,
      isTold,
    ]);
    expect(content).toContain("a?");
    expect(requests()).toEqual([]);
  },
);

test("a removal during an outage that cannot be resumed is noticed for that server alone, and so is its return", async () => {
  const servers = [0, 0, 1].map((id) => openServer(standIn, { shard: [id, 2] }));
  for (const server of servers) await server.openChannel().author.catchUp();
  const left = () => query(url, "select guild_id from memberships where left_at is not null");
  standIn.gateway.dropSockets({ canResume: false });
  servers[0].setBotState("absent");
  await until(async () => (await left()).length > 0 && standIn.gateway.connectedShards.length === 2);
  await servers[2].openChannel().author.catchUp();
  expect(await left()).toEqual([{ guild_id: servers[0].guild.id }]);
  servers[0].setBotState("member");
  expect(outputOf(await servers[0].openChannel().author.run("lain", "back"))).toBe("back");
  await until(async () => (await left()).length === 0);
});
