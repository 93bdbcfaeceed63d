import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Log } from "../log.js";
import type { Chat } from "./stand-in/chat.js";
import type { Message } from "./stand-in/model.js";
import { parseJson } from "./stand-in/parse-json.js";

/** Enough to scroll back to any prompt that is still waiting, and quick to draw. */
const KEPT_MESSAGES = 200;

/**
 * Discord keeps its messages while the bot restarts, so the playground does too.
 * The file has a message per line, and a later line with the same id is an edit.
 */
export function keepHistory(chat: Chat, dataDir: string, log: Log): void {
  const path = join(dataDir, "playground.jsonl");
  const saved = existsSync(path) ? readFileSync(path, "utf8").split("\n").flatMap(parseLine) : [];
  const kept = [...new Map(saved.map((message) => [message.id, message])).values()].slice(-KEPT_MESSAGES);
  for (const message of kept) chat.keep(message);
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  writeFileSync(`${path}.new`, kept.map(toLine).join(""), { mode: 0o600 });
  renameSync(`${path}.new`, path);

  const append = (message: Message): void => {
    try {
      appendFileSync(path, toLine(message));
    } catch (error) {
      log.warn({ error }, "could not save the playground's history");
    }
  };
  chat.on("created", append).on("edited", append);
}

function toLine(message: Message): string {
  return `${JSON.stringify(message)}\n`;
}

/** A crash can leave the last line half written. */
function parseLine(line: string): Message[] {
  const message = parseJson(line) as Message | undefined;
  return message === undefined ? [] : [message];
}
