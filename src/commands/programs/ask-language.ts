// When a message may mean several languages, the bot asks with a button for each. Nothing is stored meanwhile: a
// button holds the message's id, and a press reads that message again.
import {
  type APIMessage,
  type Client,
  ComponentType,
  type Message,
  PermissionFlagsBits,
  Routes,
} from "discord.js";
import { retractAnswer } from "../../all-features/answers.js";
import type { Caller } from "../../caller.js";
import { button } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { botLacks } from "../../discord/permissions.js";
import { contentOfRaw, type MessageContent, readMessage } from "../../discord/read-message.js";
import type { Language } from "../../interpreters/machine.js";
import { loadVocabulary } from "../../languages/server-vocabulary.js";
import { wordFor } from "../../languages/vocabulary.js";
import { forgetNotice, recordNotice } from "../../messages/notices.js";
import { type Answer, draftOf, pending, say, show } from "../answer.js";
import type { ChatContext, Control, Press, TypedCall } from "../command.js";
import { withPastedCommand } from "../long-paste.js";
import { callOf, withCommand } from "../read-command.js";
import { ATTACHED, type Picked } from "./read-program.js";

/** This many names fit the width of a phone, and Discord allows five rows. */
const ROW_BUTTONS = 3;
const MAX_BUTTONS = 5 * ROW_BUTTONS;

const GONE = say`I can no longer read that message. Send the command again, with the language first.`;
const NOT_AUTHOR = say`Only the person who sent the command can choose. Reply to the code with \`./run\` and a language to run it yourself.`;

/** Says which message a question is about: a typed command, or the message whose menu was used. */
export interface Subject {
  readonly commandName: string;
  readonly messageId: string;
  readonly isFromMenu?: boolean;
}

export function languageButtonId({ commandName, messageId, isFromMenu }: Subject, word: string): string {
  return `${commandName}-as:${word}:${messageId}${isFromMenu ? ":menu" : ""}`;
}

export function languageRows(subject: Subject, candidates: readonly Language[]): Draft["moreRows"] {
  const buttons = candidates
    .slice(0, MAX_BUTTONS)
    .map((language) => button(language.name, languageButtonId(subject, wordFor(language))));
  const rowCount = Math.ceil(buttons.length / ROW_BUTTONS);
  return Array.from({ length: rowCount }, (_, row) =>
    buttons.slice(row * ROW_BUTTONS, (row + 1) * ROW_BUTTONS),
  );
}

export function canReadAgain(client: Client, { channelId, isDetached }: Caller): boolean {
  return !isDetached && !botLacks(client, channelId, PermissionFlagsBits.ReadMessageHistory);
}

/** How a command starts the program of a message, once its language has been picked. */
export interface Starters {
  typed(context: ChatContext, call: TypedCall, picked: Picked): Promise<Answer>;
  fromMenu(context: ChatContext, target: MessageContent, caller: Caller, picked: Picked): Promise<Answer>;
}

export function languageControl(commandName: string, starters: Starters): Control {
  return {
    name: `${commandName}-as`,
    whenSlow: "update",
    async handle(context, press): Promise<Answer> {
      const { argument, caller, interaction } = press;
      const [word = "", messageId = "", origin] = argument.split(":");
      const picked = word === ATTACHED ? word : (await loadVocabulary(context, caller.guildId)).named(word);
      if (picked === undefined || !hasButton(interaction.message, interaction.customId)) return GONE;
      const route = Routes.channelMessage(caller.channelId, messageId);
      const read = canReadAgain(interaction.client, caller) ? await context.outbox.read(route) : undefined;
      const raw = read as APIMessage | undefined;
      if (raw === undefined) return GONE;
      if (origin === "menu")
        return starters.fromMenu(context, contentOfRaw(raw, caller.botId), caller, picked);
      if (raw.author.id !== caller.authorId) return NOT_AUTHOR;
      const call = await readCall(context, press, raw, commandName);
      return call && answerAnew(context, call, () => starters.typed(context, call, picked));
    },
  };
}

async function readCall(
  context: ChatContext,
  { caller, interaction }: Press,
  raw: APIMessage,
  commandName: string,
): Promise<TypedCall | undefined> {
  const { client } = interaction;
  const read = readMessage(client, { ...raw, guild_id: caller.guildId ?? undefined });
  const typed = read && withCommand(client, read);
  const message =
    typed?.command?.name === commandName
      ? typed
      : typed && (await withPastedCommand(client, typed, context.limits));
  // An edit has changed the command, and is about to replace the question.
  if (message?.command?.name !== commandName) return undefined;
  const slot = { messageId: interaction.message?.id };
  return { ...callOf(message), caller: { ...caller, messageId: raw.id, slot } };
}

/** The new answer takes the old one's place, as after an edit, and so follows later edits of the command too. */
async function answerAnew(
  context: ChatContext,
  call: TypedCall,
  start: () => Promise<Answer>,
): Promise<Answer> {
  const { caller, digest = null } = call;
  await retractAnswer(context, caller);
  const draft = draftOf(await start());
  if (draft === undefined) await forgetNotice(context.db, caller.messageId);
  else await recordNotice(context.db, caller, digest, caller.slot?.messageId);
  return draft === undefined ? pending("update") : show(draft, "update");
}

/** A forged id must not make the bot read a message that it did not ask about. */
function hasButton(message: Message | null, id: string): boolean {
  const controls = message?.components.flatMap((row) =>
    row.type === ComponentType.ActionRow ? row.components : [],
  );
  return controls?.some(({ customId }) => customId === id) ?? false;
}
