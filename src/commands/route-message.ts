import { type ChatFile, downloadInput, isMedia } from "../discord/attachments.js";
import type { ChatContext } from "../discord/chat-context.js";
import type { Draft } from "../discord/draft.js";
import { markdown } from "../discord/markdown.js";
import type { ChatMessage, RepliedTo } from "../discord/read-message.js";
import {
  checkControl,
  claimFinishedNotice,
  giveExactInput,
  giveInput,
  type InputOutcome,
} from "../runs/control.js";
import { findFollowUp } from "../runs/follow-ups.js";
import { findRunOfReply } from "../runs/replies.js";
import { isBlocked } from "../servers/server-settings.js";
import type { Answer } from "./command.js";
import { replyToDebugger } from "./debugger/presses.js";
import { findCommand } from "./index.js";
import { describeInputOutcome } from "./runs/input.js";
import { throughGate } from "./servers/gate.js";

/** Decides whether a message is input, a command or just chat. Returns what to answer at once, if anything. */
export async function routeMessage(context: ChatContext, message: ChatMessage): Promise<Answer> {
  const { origin, content, repliedTo } = message;
  const runId = repliedTo && (await runOf(context, repliedTo));
  if (runId !== undefined && (await isBlocked(context.db, origin))) return undefined;
  // A reply to one's own prompt is input even when it looks like a command.
  const outcome = runId === undefined ? undefined : await giveReply(context, runId, message);
  if (typeof outcome === "object") return outcome;
  if (outcome !== undefined && outcome !== "finished" && outcome !== "not_author")
    return describeInputOutcome(outcome, context, origin);

  if (commandOf(message) !== undefined) return routeCommand(context, message);
  if (runId === undefined && repliedTo !== undefined && repliedTo.isOurs !== false)
    return replyToDebugger(context, repliedTo.messageId, content, origin);
  if (
    runId !== undefined &&
    outcome === "finished" &&
    (await claimFinishedNotice(context, runId, origin.authorId))
  )
    return { lines: [markdown`That run has finished, so it takes no more input.`] };
  const hasText = content !== "" || textFileOf(message) !== undefined;
  return repliedTo === undefined && hasText ? followUp(context, message) : undefined;
}

export function commandOf({ command }: ChatMessage): ReturnType<typeof findCommand> {
  return command && findCommand(command.name);
}

export async function routeCommand(context: ChatContext, message: ChatMessage): Promise<Answer> {
  const command = commandOf(message);
  const handle = command?.handle;
  if (command === undefined || handle === undefined) return undefined;
  const { origin, files, repliedTo, digest } = message;
  const invocation = { text: message.command?.text ?? "", origin, files, repliedTo, digest };
  return throughGate(context, origin, command, (gated) => handle(gated, invocation));
}

/** Whether its sender expects something of us, and should hear if we fail. */
export function isAddressedToUs(message: ChatMessage): boolean {
  return message.repliedTo?.isOurs === true || commandOf(message) !== undefined;
}

async function runOf(
  { db }: ChatContext,
  { messageId, isOurs, itsReplyToId }: RepliedTo,
): Promise<string | undefined> {
  return isOurs === false ? undefined : findRunOfReply(db, messageId, itsReplyToId);
}

/** A reply's text is input, and after it a file's contents. Discord itself turns a long paste into a file. */
async function giveReply(
  context: ChatContext,
  runId: string,
  message: ChatMessage,
): Promise<InputOutcome | Draft> {
  const { content, origin } = message;
  const file = textFileOf(message);
  if (file === undefined) return giveInput(context, runId, content, origin);
  const standing = await checkControl(context, runId, origin.authorId);
  if (standing !== "done") return standing;
  const contents = await downloadInput(file, context.limits.maxInputBytes);
  if ("problem" in contents) return { lines: [markdown`${contents.problem}`] };
  const lineBreak = contents.at(-1) === "\n".charCodeAt(0) ? "" : "\n";
  const bytes = Buffer.concat([Buffer.from(content && `${content}\n`), contents, Buffer.from(lineBreak)]);
  return giveExactInput(context, runId, { bytes, isLast: false }, origin);
}

function textFileOf({ files = [] }: ChatMessage): ChatFile | undefined {
  return files.find((file) => !isMedia(file));
}

async function followUp(context: ChatContext, message: ChatMessage): Promise<Answer> {
  const { origin } = message;
  const found = await findFollowUp(context, origin);
  if (found === undefined || (await isBlocked(context.db, origin))) return undefined;
  if ("runId" in found) {
    const outcome = await giveReply(context, found.runId, message);
    return typeof outcome === "object" ? outcome : describeInputOutcome(outcome, context, origin);
  }
  const count = found.competingRunCount;
  return {
    lines: [
      markdown`You have ${count} runs open here. If that was input, send it as a reply to the prompt you mean.`,
    ],
  };
}
