// This file decides who may add and change a server's languages, and how much they may send.
import type { Caller } from "../../caller.js";
import { timestamp } from "../../discord/markdown.js";
import { didYouMean } from "../../interpreters/kit/hints.js";
import { quote } from "../../interpreters/kit/text.js";
import { findLanguage } from "../../interpreters/registry.js";
import { findStoredLanguage, type StoredLanguage } from "../../languages/languages.js";
import { type Adder, spendOnFile, TOO_MANY_FILES } from "../../languages/room.js";
import { describeTurnedOff, loadVocabulary } from "../../languages/server-vocabulary.js";
import { wordFor } from "../../languages/vocabulary.js";
import { recallServerSettings } from "../../servers/server-settings.js";
import { filterOf } from "../../text/filter/filter.js";
import { type Answer, type PlainAnswer, say } from "../answer.js";
import { isHost, type ServerCaller } from "../challenges/access.js";
import type { ChatContext } from "../command.js";

const ONLY_HOSTS = say`In this server only hosts and managers may add a language. A manager can open that to everyone with \`/settings languages\`. You can still try yours: attach its interpreter to \`./run\`.`;
export const NOT_YOURS: PlainAnswer = say`Only a language's author, or someone with Manage Server, can change it.`;

export async function adderOf(context: ChatContext, caller: ServerCaller): Promise<Adder> {
  return { guildId: caller.guildId, authorId: caller.authorId, isHost: await isHost(context, caller) };
}

export function mayChange({ author_id }: StoredLanguage, caller: Caller): boolean {
  return caller.canManageServer || caller.authorId === author_id;
}

/** Says why the caller may not add a language, or may not update the `current` one. */
export async function findObjection(
  context: ChatContext,
  caller: ServerCaller,
  current: StoredLanguage | undefined,
): Promise<PlainAnswer | undefined> {
  const off = describeTurnedOff(context.limits);
  if (off !== undefined) return say`${off}`;
  if (current !== undefined) return mayChange(current, caller) ? undefined : NOT_YOURS;
  const { language_adders } = await recallServerSettings(context.db, caller.guildId);
  return language_adders === "everyone" || (await isHost(context, caller)) ? undefined : ONLY_HOSTS;
}

export async function findFileObjection(
  { db }: ChatContext,
  { authorId }: Caller,
  bytes: number,
): Promise<PlainAnswer | undefined> {
  const retryAt = await spendOnFile(db, authorId, bytes);
  return retryAt && say`${TOO_MANY_FILES} Try again ${timestamp(retryAt, "R")}.`;
}

/** Whether the server's filter would hide this text. */
export async function isFiltered({ db }: ChatContext, guildId: string, text: string): Promise<boolean> {
  const server = await recallServerSettings(db, guildId);
  return (await filterOf(server.hidden_words, server.hides_invites)?.(text)) ?? false;
}

/** Calls `handle` with the server's language of this name. It is found even while own languages are turned off. */
export async function withLanguage(
  context: ChatContext,
  { guildId }: Caller,
  name: string,
  handle: (language: StoredLanguage) => Promise<Answer>,
): Promise<Answer> {
  const language = await findStoredLanguage(context.db, guildId, name);
  if (language !== undefined) return handle(language);
  const builtIn = findLanguage(name.trim());
  if (builtIn !== undefined)
    return say`${builtIn.name} is built in, and is none of this server's own. \`/help\` has its cheat sheet.`;
  const { own } = await loadVocabulary(context, guildId);
  const advice = didYouMean(name, own.map(wordFor)) ?? "/languages lists those that it has.";
  return say`This server has no language of its own called ${quote(name)}. ${advice}`;
}
