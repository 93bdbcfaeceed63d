import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Log } from "../log.js";
import type { Chat } from "./stand-in/chat.js";
import { GUILD_ID } from "./stand-in/ids.js";
import type { Message } from "./stand-in/model.js";
import { parseJson } from "./stand-in/schemas.js";

/** This many messages reach back to any prompt that is still waiting, and are still quick to draw. */
const KEPT_MESSAGES = 200;

/** The roles that a person has in the playground's own server. */
interface RolesLine {
  readonly kind: "roles";
  readonly userId: string;
  readonly roleIds: readonly string[];
}

/** The file tells a message from a deletion by `isDeleted`, since 0.2.0 wrote no `kind`. */
type Line =
  | (Message & { readonly isDeleted?: false })
  | { readonly kind?: undefined; readonly id: string; readonly isDeleted: true }
  | RolesLine;

/**
 * Discord keeps its messages and roles while the bot restarts, so the playground does too.
 * The file has a message per line, and a later line with the same id is an edit or a deletion.
 */
export function keepHistory(chat: Chat, dataDir: string, log: Log): void {
  const path = join(dataDir, "playground.jsonl");
  const saved = new Map<string, Message>();
  const roles = new Map<string, RolesLine>();
  for (const text of existsSync(path) ? readFileSync(path, "utf8").split("\n") : []) {
    // A crash can leave the last line half written.
    const line = parseJson(text) as Line | undefined;
    if (line?.kind === "roles") roles.set(line.userId, line);
    else if (line?.isDeleted) saved.delete(line.id);
    else if (line !== undefined) saved.set(line.id, { ...line, kind: "message" });
  }
  const kept = [...saved.values()].slice(-KEPT_MESSAGES);
  for (const message of kept) chat.keep(message);
  for (const { userId, roleIds } of roles.values())
    chat.guilds.get(GUILD_ID).memberRoles.set(userId, roleIds);
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  writeFileSync(`${path}.new`, [...roles.values(), ...kept].map(toText).join(""), { mode: 0o600 });
  renameSync(`${path}.new`, path);

  const append = (line: Line): void => {
    try {
      appendFileSync(path, toText(line));
    } catch (error) {
      log.warn({ error }, "could not save the playground's history");
    }
  };
  chat.on("created", append).on("edited", append);
  chat.guilds.on("memberRoles", ({ memberRoles }, userId) =>
    append({ kind: "roles", userId, roleIds: memberRoles.get(userId) ?? [] }),
  );
  chat.on("deleted", (messages) => {
    for (const { id } of messages) append({ id, isDeleted: true });
  });
}

function toText(line: Line): string {
  return `${JSON.stringify(line)}\n`;
}
