import {
  discardAnswers,
  findDigests,
  forgetNotice,
  recordNotice,
  retractAnswer,
} from "../all-features/answers.js";
import type { ChatContext } from "../discord/chat-context.js";
import type { Draft } from "../discord/draft.js";
import type { ChatMessage } from "../discord/read-message.js";
import { mayRefuseInPublic } from "../queue/admission.js";
import { wasInput } from "../runs/follow-ups.js";
import type { Answer } from "./command.js";
import { commandOf, routeCommand, routeMessage } from "./route-message.js";

/** A pin or a link preview repeats the time of the last edit. An edit that has just been made has a fresh one. */
const FRESH_EDIT_MS = 60_000;

/** What is still to be said once a message has been taken. */
export interface Saying {
  readonly draft: Draft;
  /** An edited command's old answer. */
  readonly inMessageId?: string | undefined;
  readonly followsEdits?: boolean;
}

export async function takeMessage(context: ChatContext, message: ChatMessage): Promise<Saying | undefined> {
  return toSaying(context, message, await routeMessage(context, message), undefined);
}

export async function takeEdit(context: ChatContext, message: ChatMessage): Promise<Saying | undefined> {
  const { origin, editedAtMs } = message;
  if (editedAtMs === null) return undefined;
  const isCommand = commandOf(message)?.followsEdits === true;
  const [digest] = await findDigests(context.db, [origin.messageId]);
  if (digest === message.digest) return undefined;
  if (!digest && Date.now() - editedAtMs > FRESH_EDIT_MS) return undefined;
  if (digest === undefined && (!isCommand || (await wasInput(context, origin.messageId)))) return undefined;
  if (!isCommand) return void (await discardAnswers(context, [origin.messageId]));

  const messageId = await retractAnswer(context, origin);
  const slot = messageId === undefined ? undefined : { messageId };
  const answer = await routeCommand(context, { ...message, origin: { ...origin, slot } });
  if (answer === undefined || "pending" in answer) await forgetNotice(context.db, origin.messageId);
  return toSaying(context, message, answer, messageId);
}

export async function say({ db, outbox }: ChatContext, message: ChatMessage, saying: Saying): Promise<void> {
  const { origin, digest, editedAtMs } = message;
  const key = editedAtMs === null ? origin.messageId : `${origin.messageId}/${editedAtMs}/${digest}`;
  const destination = { channelId: origin.channelId, replyToMessageId: origin.messageId, key };
  const messageId = await outbox.show(destination, { messageId: saying.inMessageId }, saying.draft);
  if (saying.followsEdits) await recordNotice(db, origin, digest, messageId);
}

async function toSaying(
  { db }: ChatContext,
  message: ChatMessage,
  answer: Answer,
  inMessageId: string | undefined,
): Promise<Saying | undefined> {
  if (answer === undefined || "pending" in answer || "modal" in answer || "remove" in answer)
    return undefined;
  const isNewRefusal = "refusal" in answer && inMessageId === undefined;
  if (isNewRefusal && !(await mayRefuseInPublic(db, message.origin))) return undefined;
  const draft = "refusal" in answer ? answer.refusal : "show" in answer ? answer.show : answer;
  return { draft, inMessageId, followsEdits: commandOf(message)?.followsEdits };
}
