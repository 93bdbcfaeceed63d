import { discardAnswers, findDigests, retractAnswer } from "../all-features/answers.js";
import type { Draft } from "../discord/draft.js";
import type { ChatMessage } from "../discord/read-message.js";
import { forgetNotice, recordNotice } from "../messages/notices.js";
import { mayRefuseInPublic } from "../queue/admission.js";
import { wasInput } from "../runs/follow-ups.js";
import { findRunOfReply } from "../runs/replies.js";
import { isBlocked } from "../servers/server-settings.js";
import { type Answer, draftOf } from "./answer.js";
import type { ChatContext, Command } from "./command.js";
import { replyToDebugger } from "./debugger/presses.js";
import { findCommand } from "./index.js";
import { callOf, type IncomingMessage } from "./read-command.js";
import { answerLatecomer, answerOnlooker } from "./runs/copies.js";
import { describeInputOutcome, giveMessage, takeFollowUp } from "./runs/input.js";
import { throughGate } from "./servers/gate.js";

/**
 * Discord also reports a pin or a link preview as an update, with the time of the message's last real edit. So when
 * there is no digest to compare with, only an edit more recent than this counts.
 */
const FRESH_EDIT_MS = 60_000;

/** An answer that has been decided but not yet posted. Posting is a separate step, so that it can be retried alone. */
export interface OwedAnswer {
  readonly draft: Draft;
  /** If the command was edited, this is the message of its old answer, which is rewritten. */
  readonly inMessageId?: string | undefined;
  readonly followsEdits?: boolean;
}

export async function takeMessage(
  context: ChatContext,
  message: IncomingMessage,
): Promise<OwedAnswer | undefined> {
  return toOwedAnswer(context, message, await routeMessage(context, message), undefined);
}

/** Takes the copy of a message that was no command with its proxy tags, and may be one without them. */
export async function takeUntagged(
  context: ChatContext,
  original: ChatMessage,
  copy: IncomingMessage,
): Promise<OwedAnswer | undefined> {
  if (commandOf(copy) === undefined || (await wasInput(context, original.caller.messageId))) return undefined;
  return takeMessage(context, copy);
}

/** Runs an edited command again, in its old answer's message. If the edit removed the command, the answer goes too. */
export async function takeEdit(
  context: ChatContext,
  message: IncomingMessage,
): Promise<OwedAnswer | undefined> {
  const { caller, editedAtMs } = message;
  if (editedAtMs === null) return undefined;
  const followsEdits = commandOf(message)?.followsEdits === true;
  // The digest is of the version that was last answered. It is undefined if no answer is stored.
  const [digest] = await findDigests(context.db, [caller.messageId]);
  if (digest === message.digest) return undefined;
  if (!digest && Date.now() - editedAtMs > FRESH_EDIT_MS) return undefined;
  if (digest === undefined && (!followsEdits || (await wasInput(context, caller.messageId))))
    return undefined;
  if (!followsEdits) return void (await discardAnswers(context, [caller.messageId]));

  const messageId = await retractAnswer(context, caller);
  const slot = messageId === undefined ? undefined : { messageId };
  const answer = await routeCommand(context, { ...message, caller: { ...caller, slot } });
  if (answer === undefined || answer.kind === "pending") await forgetNotice(context.db, caller.messageId);
  return toOwedAnswer(context, message, answer, messageId);
}

async function toOwedAnswer(
  { db }: ChatContext,
  message: IncomingMessage,
  answer: Answer,
  inMessageId: string | undefined,
): Promise<OwedAnswer | undefined> {
  const draft = draftOf(answer);
  if (draft === undefined) return undefined;
  const isNewRefusal = answer?.kind === "refusal" && inMessageId === undefined;
  if (isNewRefusal && !(await mayRefuseInPublic(db, message.caller))) return undefined;
  return { draft, inMessageId, followsEdits: commandOf(message)?.followsEdits };
}

/** Decides whether a message is input, a command or just chat, and returns any answer that is due at once. */
export async function routeMessage(context: ChatContext, message: IncomingMessage): Promise<Answer> {
  const { caller, content, repliedTo } = message;
  const mayBeReplyToUs = repliedTo !== undefined && repliedTo.isOurs !== false;
  const runId = mayBeReplyToUs
    ? await findRunOfReply(context.db, repliedTo.messageId, repliedTo.itsReplyToId)
    : undefined;
  if (runId !== undefined && (await isBlocked(context.db, caller))) return undefined;
  // A reply to a prompt that one may answer is input even when it looks like a command.
  const outcome = runId === undefined ? undefined : await giveMessage(context, runId, message);
  if (typeof outcome === "object") return outcome;
  if (outcome !== undefined && outcome !== "finished" && outcome !== "not_author")
    return describeInputOutcome(outcome, context, caller);
  // A reply can arrive twice, live and from history, and its first arrival may be what finished the run.
  if (outcome === "finished" && (await wasInput(context, caller.messageId))) return undefined;

  if (commandOf(message) !== undefined) return routeCommand(context, message);
  if (runId !== undefined && outcome === "not_author") return answerOnlooker(context, runId, caller);
  if (runId === undefined && mayBeReplyToUs)
    return replyToDebugger(context, repliedTo.messageId, content, caller, repliedTo.itsReplyToId);
  if (runId !== undefined && outcome === "finished") return answerLatecomer(context, runId, caller);
  return repliedTo === undefined ? takeFollowUp(context, message) : undefined;
}

export function commandOf({ command }: IncomingMessage): Command | undefined {
  return command && findCommand(command.name);
}

export async function routeCommand(context: ChatContext, message: IncomingMessage): Promise<Answer> {
  const command = commandOf(message);
  if (command === undefined || (await message.isAdmitted) === false) return undefined;
  return throughGate(context, message.caller, command, async (gated) =>
    command.handle?.(gated, callOf(message)),
  );
}

/** Whether the message's sender expects an answer, and so should get an apology if the bot fails. */
export function isAddressedToUs(message: IncomingMessage): boolean {
  return message.repliedTo?.isOurs === true || commandOf(message) !== undefined;
}

export async function postAnswer(
  { db, outbox }: ChatContext,
  message: IncomingMessage,
  owed: OwedAnswer,
): Promise<void> {
  const { caller, digest, editedAtMs } = message;
  const key = editedAtMs === null ? caller.messageId : `${caller.messageId}/${editedAtMs}/${digest}`;
  const destination = { channelId: caller.channelId, replyToMessageId: caller.messageId, key };
  const draft = { ...owed.draft, guildId: caller.guildId };
  const messageId = await outbox.show(destination, { messageId: owed.inMessageId }, draft);
  if (owed.followsEdits) await recordNotice(db, caller, digest, messageId);
}
