import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { keepHistory } from "../../src/playground/history.js";
import { Chat } from "../../src/playground/stand-in/chat.js";
import { scratchFolder } from "../support/scratch.js";

const RELEASED_LINE =
  '{"id":"9","channelId":"1","author":{"id":"5","name":"You","isBot":false},"content":"first","createdAtMs":0,"rows":[],"embeds":[],"attachments":[],"pings":[]}';

function reopen(dataDir) {
  const chat = new Chat();
  chat.addChannel({ id: "1" });
  keepHistory(chat, dataDir, console);
  return chat;
}

test("messages and edits come back, even after a line was left half written", () => {
  const dataDir = scratchFolder();
  writeFileSync(join(dataDir, "playground.jsonl"), `${RELEASED_LINE}\n{"id":"10","chan`);
  const chat = reopen(dataDir);
  chat.edit("1", chat.post("1", { content: "second" }, []).id, { content: "edited" });
  expect([...reopen(dataDir).messages.values()].map(({ content }) => content)).toEqual(["first", "edited"]);
});
