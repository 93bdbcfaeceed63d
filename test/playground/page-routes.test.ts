import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { examplesOf } from "../../src/examples.js";
import { sourceOfBytes } from "../../src/interpreters/kit/source-bytes.js";
import { LANGUAGES } from "../../src/interpreters/registry.js";
import { loadExamples } from "../../src/playground/examples.js";
import { keepHistory } from "../../src/playground/history.js";
import { pageRoutes } from "../../src/playground/page-routes.js";
import { MAX_UPLOAD_BYTES } from "../../src/playground/protocol.js";
import { CHANNEL_ID, HOST, PEOPLE } from "../../src/playground/scene.js";
import { StandIn } from "../../src/playground/stand-in/stand-in.js";
import { bytesOf } from "../support/discord.js";
import { playgroundClient } from "../support/page-client.js";
import { startPlainBot } from "../support/plain-bot.js";
import { scratchFolder } from "../support/scratch.js";

/** As the first release wrote them. */
const RELEASED_HISTORY = `\
{"id":"8","channelId":"1100000000000000004","author":{"id":"1100000000000000010","name":"You","isBot":false},"content":"old","createdAtMs":0,"rows":[],"embeds":[],"attachments":[],"pings":[]}
{"id":"9","channelId":"1100000000000000004","author":{"id":"1100000000000000001","name":"Tarpit","isBot":true},"content":"prompt","createdAtMs":0,"replyToId":"8","rows":[{"type":1,"components":[{"type":2,"style":4,"label":"Stop","custom_id":"stop"}]}],"embeds":[],"attachments":[{"id":"7","name":"output.txt","sizeBytes":2,"base64":"aGk="}],"pings":[],"nonce":"n"}
`;
const [, PLAYER] = PEOPLE;

const standIns = [];
afterAll(() => Promise.all(standIns.map((standIn) => standIn.close())));

async function open(dataDir = scratchFolder()) {
  const standIn = new StandIn({ responseDeadlineMs: 60_000 });
  standIns.push(standIn);
  keepHistory(standIn.chat, dataDir, console);
  standIn.app.route("/", pageRoutes(standIn, CHANNEL_ID));
  await standIn.listen(0);
  return { standIn, ...playgroundClient(standIn.url) };
}

test("a released history opens, its visitor is the host, and released actions work on it", async () => {
  const dataDir = scratchFolder();
  writeFileSync(join(dataDir, "playground.jsonl"), RELEASED_HISTORY);
  const { standIn, act, messages } = await open(dataDir);
  const bot = await startPlainBot(standIn, { commands: [{ name: "help", description: "a" }] });
  expect(await (await fetch(`${standIn.url}/files/9/7`)).text()).toBe("hi");

  for (const action of [
    { kind: "press", messageId: "9", customId: "stop" },
    { kind: "say", content: "/help" },
  ]) {
    const { result, interaction } = await bot.exchange(
      () => act(action),
      (it) => it.reply(action.kind),
    );
    expect([result, interaction.user.id]).toEqual([{}, "1100000000000000010"]);
  }
  expect(await act({ kind: "edit", messageId: "8", content: "still mine" })).toEqual({});
  expect((await messages()).map(({ content }) => content)).toEqual(["still mine", "prompt", "press", "say"]);
});

test("a player deletes only their own messages, the host any, and they stay deleted", async () => {
  const dataDir = scratchFolder();
  const { act, messages } = await open(dataDir);
  for (const { id } of PEOPLE) await act({ kind: "say", content: "a", userId: id });
  const [hosts, players, others] = await messages();
  const results = [];
  for (const [{ id: userId }, { id: messageId }] of [
    [PLAYER, hosts],
    [PLAYER, players],
    [HOST, others],
  ]) {
    results.push(await act({ kind: "delete", userId, messageId }));
  }
  expect(results).toEqual([{ problem: expect.stringContaining("Missing Permissions") }, {}, {}]);
  expect(await (await open(dataDir)).messages()).toEqual([hosts]);
});

test("a file at Discord's limit is taken, and a larger one is named", async () => {
  const { act } = await open();
  const attach = (size) =>
    act({
      kind: "say",
      content: "",
      files: [{ name: "a.bin", base64: Buffer.alloc(size).toString("base64") }],
    });
  expect(await attach(MAX_UPLOAD_BYTES)).toEqual({});
  expect(await attach(MAX_UPLOAD_BYTES + 1)).toEqual({ problem: "a.bin: Discord allows 10 MiB in a file." });
});

test.each(LANGUAGES)("the examples of $name reach the composer whole", (language) => {
  const { examples } = loadExamples().find(({ languageName }) => languageName === language.name);
  for (const [index, { source }] of examplesOf(language).entries()) {
    const { message, file } = examples[index];
    expect(file === undefined ? message : sourceOfBytes(bytesOf(file))).toContain(source);
    if (language.typedSourceHint !== undefined) expect(message).toBe(`/run ${language.id}`);
  }
});
