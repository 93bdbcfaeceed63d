import { discardAnswers, findDigests, retractAnswer } from "../all-features/answers.js";
import type { Draft } from "../discord/draft.js";
import { markdown } from "../discord/markdown.js";
import { forgetNotice, recordNotice } from "../messages/notices.js";
import { mayRefuseInPublic } from "../queue/admission.js";
import { claimFinishedNotice } from "../runs/control.js";
import { wasInput } from "../runs/follow-ups.js";
import { findRunOfReply } from "../runs/replies.js";
import { isBlocked } from "../servers/server-settings.js";
import type { Answer } from "./answer.js";
import { draftOf, say } from "./answer.js";
import type { ChatContext } from "./command.js";
import { replyToDebugger } from "./debugger/presses.js";
import { findCommand } from "./index.js";
import type { IncomingMessage } from "./read-command.js";
import { describeInputOutcome, giveMessage, takeFollowUp } from "./runs/input.js";
import { throughGate } from "./servers/gate.js";

/** Decides whether a message is input, a command or just chat. Returns what to answer at once, if anything. */
export async function routeMessage(context: ChatContext, message: IncomingMessage): Promise<Answer> {
  const { caller, content, repliedTo } = message;
  const mayAnswerUs = repliedTo !== undefined && repliedTo.isOurs !== false;
  const runId = mayAnswerUs
    ? await findRunOfReply(context.db, repliedTo.messageId, repliedTo.itsReplyToId)
    : undefined;
  if (runId !== undefined && (await isBlocked(context.db, caller))) return undefined;
  // A reply to one's own prompt is input even when it looks like a command.
  const outcome = runId === undefined ? undefined : await giveMessage(context, runId, message);
  if (typeof outcome === "object") return outcome;
  if (outcome !== undefined && outcome !== "finished" && outcome !== "not_author")
    return describeInputOutcome(outcome, context, caller);

  if (commandOf(message) !== undefined) return routeCommand(context, message);
  if (runId === undefined && mayAnswerUs)
    return replyToDebugger(context, repliedTo.messageId, content, caller);
  if (
    runId !== undefined &&
    outcome === "finished" &&
    (await claimFinishedNotice(context, runId, caller.authorId))
  )
    return say(markdown`That run has finished, so it takes no more input.`);
  return repliedTo === undefined ? takeFollowUp(context, message) : undefined;
}

export function commandOf({ command }: IncomingMessage): ReturnType<typeof findCommand> {
  return command && findCommand(command.name);
}

export async function routeCommand(context: ChatContext, message: IncomingMessage): Promise<Answer> {
  const command = commandOf(message);
  const handle = command?.handle;
  if (command === undefined || handle === undefined) return undefined;
  const { caller, files, repliedTo, digest } = message;
  const use = { text: message.command?.text ?? "", caller, files, repliedTo, digest };
  return throughGate(context, caller, command, (gated) => handle(gated, use));
}

/** Whether its sender expects something of us, and should hear if we fail. */
export function isAddressedToUs(message: IncomingMessage): boolean {
  return message.repliedTo?.isOurs === true || commandOf(message) !== undefined;
}

/** A pin or a link preview repeats the time of the last edit. An edit that has just been made has a fresh one. */
const FRESH_EDIT_MS = 60_000;

/** What is still to be said once a message has been taken. */
export interface OwedAnswer {
  readonly draft: Draft;
  /** An edited command's old answer. */
  readonly inMessageId?: string | undefined;
  readonly followsEdits?: boolean;
}

export async function takeMessage(
  context: ChatContext,
  message: IncomingMessage,
): Promise<OwedAnswer | undefined> {
  return toOwedAnswer(context, message, await routeMessage(context, message), undefined);
}

export async function takeEdit(
  context: ChatContext,
  message: IncomingMessage,
): Promise<OwedAnswer | undefined> {
  const { caller, editedAtMs } = message;
  if (editedAtMs === null) return undefined;
  const isCommand = commandOf(message)?.followsEdits === true;
  const [digest] = await findDigests(context.db, [caller.messageId]);
  if (digest === message.digest) return undefined;
  if (!digest && Date.now() - editedAtMs > FRESH_EDIT_MS) return undefined;
  if (digest === undefined && (!isCommand || (await wasInput(context, caller.messageId)))) return undefined;
  if (!isCommand) return void (await discardAnswers(context, [caller.messageId]));

  const messageId = await retractAnswer(context, caller);
  const slot = messageId === undefined ? undefined : { messageId };
  const answer = await routeCommand(context, { ...message, caller: { ...caller, slot } });
  if (answer === undefined || answer.kind === "pending") await forgetNotice(context.db, caller.messageId);
  return toOwedAnswer(context, message, answer, messageId);
}

export async function postAnswer(
  { db, outbox }: ChatContext,
  message: IncomingMessage,
  owed: OwedAnswer,
): Promise<void> {
  const { caller, digest, editedAtMs } = message;
  const key = editedAtMs === null ? caller.messageId : `${caller.messageId}/${editedAtMs}/${digest}`;
  const destination = { channelId: caller.channelId, replyToMessageId: caller.messageId, key };
  const messageId = await outbox.show(destination, { messageId: owed.inMessageId }, owed.draft);
  if (owed.followsEdits) await recordNotice(db, caller, digest, messageId);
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
