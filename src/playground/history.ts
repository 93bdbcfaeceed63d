import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Log } from "../log.js";
import type { Chat } from "./stand-in/chat.js";
import type { Message } from "./stand-in/model.js";
import { parseJson } from "./stand-in/parse-json.js";

/** Enough to scroll back to any prompt that is still waiting, and quick to draw. */
const KEPT_MESSAGES = 200;

interface Deletion {
  readonly id: string;
  readonly isDeleted: true;
}

/**
 * Discord keeps its messages while the bot restarts, so the playground does too.
 * The file has a message per line, and a later line with the same id is an edit or a `Deletion`.
 */
export function keepHistory(chat: Chat, dataDir: string, log: Log): void {
  const path = join(dataDir, "playground.jsonl");
  const saved = existsSync(path) ? readFileSync(path, "utf8").split("\n").flatMap(parseLine) : [];
  const latest = [...new Map(saved.map((entry) => [entry.id, entry])).values()];
  const kept = latest.filter((entry): entry is Message => !("isDeleted" in entry)).slice(-KEPT_MESSAGES);
  for (const message of kept) chat.keep(message);
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  writeFileSync(`${path}.new`, kept.map(toLine).join(""), { mode: 0o600 });
  renameSync(`${path}.new`, path);

  const append = (entry: Message | Deletion): void => {
    try {
      appendFileSync(path, toLine(entry));
    } catch (error) {
      log.warn({ error }, "could not save the playground's history");
    }
  };
  chat.on("created", append).on("edited", append);
  chat.on("deleted", (messages) => {
    for (const { id } of messages) append({ id, isDeleted: true });
  });
}

function toLine(entry: Message | Deletion): string {
  return `${JSON.stringify(entry)}\n`;
}

/** A crash can leave the last line half written. */
function parseLine(line: string): (Message | Deletion)[] {
  const entry = parseJson(line) as Message | Deletion | undefined;
  return entry === undefined ? [] : [entry];
}
