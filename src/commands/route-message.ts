import type { Draft } from "../discord/draft.js";
import { markdown } from "../discord/markdown.js";
import type { ChatMessage, RepliedTo } from "../discord/read-message.js";
import { describeBytes } from "../interpreters/text.js";
import type { RunContext } from "../runs/context.js";
import { claimFinishedNotice, giveInput, type InputOutcome } from "../runs/control.js";
import { findFollowUp } from "../runs/follow-ups.js";
import { findRunOfReply } from "../runs/replies.js";
import { findCommand } from "./index.js";

/** Decides whether a message is input, a command or just chat. Returns what to answer at once, if anything. */
export async function routeMessage(context: RunContext, message: ChatMessage): Promise<Draft | undefined> {
  const { origin, content, repliedTo } = message;
  const runId = repliedTo && (await runOf(context, repliedTo));
  // A reply to one's own prompt is input even when it looks like a command.
  const outcome = runId === undefined ? undefined : await giveInput(context, runId, content, origin);
  if (outcome !== undefined && outcome !== "finished" && outcome !== "not_author")
    return describe(outcome, context);

  const command = message.command && findCommand(message.command.name);
  if (command !== undefined) return command.handle(context, { text: message.command?.text ?? "", origin });
  if (
    runId !== undefined &&
    outcome === "finished" &&
    (await claimFinishedNotice(context, runId, origin.authorId))
  ) {
    return { lines: [markdown`That run has finished, so it takes no more input.`] };
  }
  return repliedTo === undefined && content !== "" ? followUp(context, message) : undefined;
}

/** Whether its sender expects something of us, and should hear if we fail. */
export function isAddressedToUs({ command, repliedTo }: ChatMessage): boolean {
  return repliedTo?.isOurs === true || (command !== undefined && findCommand(command.name) !== undefined);
}

async function runOf(
  { db }: RunContext,
  { messageId, isOurs, itsReplyToId }: RepliedTo,
): Promise<string | undefined> {
  return isOurs === false ? undefined : findRunOfReply(db, messageId, itsReplyToId);
}

async function followUp(context: RunContext, { origin, content }: ChatMessage): Promise<Draft | undefined> {
  const found = await findFollowUp(context, origin);
  if (found === undefined) return undefined;
  if ("runId" in found) return describe(await giveInput(context, found.runId, content, origin), context);
  const count = found.competingRunCount;
  return {
    lines: [
      markdown`You have ${count} runs open here. If that was input, send it as a reply to the prompt you mean.`,
    ],
  };
}

function describe(outcome: InputOutcome, { limits }: RunContext): Draft | undefined {
  if (outcome === "input_ended")
    return { lines: [markdown`That run's input has ended, so it takes no more.`] };
  if (outcome === "empty") return { lines: [markdown`That reply has no text. Only text can be input.`] };
  if (outcome !== "input_too_large") return undefined;
  const limit = describeBytes(limits.maxInputBytes);
  return {
    lines: [
      markdown`That would take the run's input past its limit of ${limit}. Send less, or press End input.`,
    ],
  };
}
