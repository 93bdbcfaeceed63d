import type { Caller } from "../../caller.js";
import { type PlainAnswer, say } from "../answer.js";

export const NOT_A_MANAGER: PlainAnswer = say`Only someone with Manage Server can change a server's settings.`;

/** A server can open `/settings` to anyone, and a form can outlast a role, so Discord's own check is not enough. */
export function isManager(caller: Caller): caller is Caller & { readonly guildId: string } {
  return caller.guildId !== null && caller.canManageServer;
}
