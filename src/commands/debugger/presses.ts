import { ComponentType, type Message, type ModalSubmitInteraction } from "discord.js";
import type { Caller } from "../../caller.js";
import { isUuid } from "../../db/schema.js";
import { checkOwner, closeSession, type MoveOutcome, startMove } from "../../debugger/moves.js";
import { findSessionOfMessage, loadSession } from "../../debugger/session.js";
import { button } from "../../discord/components.js";
import { markdown, timestamp } from "../../discord/markdown.js";
import { describeBytes } from "../../interpreters/kit/text.js";
import type { Answer, PlainAnswer } from "../answer.js";
import { openModal, pending, plain, REMOVE, refuse, say, show } from "../answer.js";
import type { ChatContext, Control, ControlUse } from "../command.js";
import { readInputForm } from "../programs/input-form.js";
import { renderRefusal } from "../programs/start-answer.js";
import { throughGate } from "../servers/gate.js";
import { DEBUGGER_CONTROL, formOf, type MoveOrProblem, readButton, readPlace, readStep } from "./controls.js";

const GONE = say(markdown`That debugger has closed. Press **Debug** or send \`./debug\` to open another.`);

/** Every button and form of a debugger's message. */
export const debuggerControl: Control = {
  name: DEBUGGER_CONTROL,
  whenSlow: "update",
  // Stop and Close always work, as a run's do. The other actions go through the gate here.
  isAlwaysAllowed: true,

  async handle(context: ChatContext, use: ControlUse): Promise<Answer> {
    const [sessionId = "", action = ""] = use.argument.split(":");
    if (!isUuid(sessionId) || !isDebuggerOf(sessionId, use.interaction.message)) return GONE;
    if (action === "close") return close(context, sessionId, use.caller);
    const handling = { isAlwaysAllowed: action === "stop" };
    return throughGate(context, use.caller, handling, (gated) => press(gated, sessionId, action, use));
  },
};

async function press(
  context: ChatContext,
  sessionId: string,
  action: string,
  { caller, interaction }: ControlUse,
): Promise<Answer> {
  const hasForm = action === "step" || action === "place" || action === "input";
  if (hasForm && !interaction.isModalSubmit()) {
    const session = await loadSession(context.db, sessionId);
    const obstacle = session === undefined ? ({ kind: "gone" } as const) : checkOwner(session, caller);
    return obstacle === undefined ? openModal(formOf(sessionId, action)) : answerMove(obstacle, context);
  }
  const move = hasForm && interaction.isModalSubmit() ? readForm(action, interaction) : readButton(action);
  if (move === undefined) return GONE;
  if (move.kind === "problem") return say(markdown`${move.problem}`);
  if (move.kind === "plain") return move;
  return answerMove(await startMove(context, sessionId, move, caller, caller.slot), context);
}

/** Takes a reply to a debugger that waits for input as a line of it. Any other reply is just chat. */
export async function replyToDebugger(
  context: ChatContext,
  messageId: string,
  text: string,
  caller: Caller,
): Promise<Answer> {
  const sessionId = await findSessionOfMessage(context.db, messageId);
  const session = sessionId === undefined ? undefined : await loadSession(context.db, sessionId);
  const isWanted = session?.author_id === caller.authorId && session.frame?.obstacle?.kind === "needs_input";
  if (!isWanted) return undefined;
  if (text === "") return say(markdown`I can read no text in that reply. The **Input** button can send any.`);
  const move = { kind: "input", bytes: Buffer.from(`${text}\n`), isLast: false } as const;
  return throughGate(context, caller, {}, async (gated) =>
    answerMove(await startMove(gated, session.id, move, caller, undefined), gated),
  );
}

/** A move rewrites the message that it came from, so a forged id must not point it at another of ours. */
function isDebuggerOf(sessionId: string, message: Message | null): boolean {
  const controls = message?.components.flatMap((row) =>
    row.type === ComponentType.ActionRow ? row.components : [],
  );
  return controls?.some(({ customId }) => customId?.startsWith(`${DEBUGGER_CONTROL}:${sessionId}:`)) ?? false;
}

function readForm(
  action: "step" | "place" | "input",
  { fields }: ModalSubmitInteraction,
): MoveOrProblem | PlainAnswer {
  if (action !== "input") return (action === "step" ? readStep : readPlace)(fields.getTextInputValue("text"));
  return readInputForm(fields);
}

async function close(context: ChatContext, sessionId: string, caller: Caller): Promise<Answer> {
  const session = await loadSession(context.db, sessionId);
  // Nobody owns the message of a session that has gone, so anyone may fold it away.
  if (session === undefined) return show(GONE, "update");
  const obstacle = checkOwner(session, caller);
  const mayModerate = obstacle?.kind === "not_author" && caller.isModerator;
  if (obstacle !== undefined && !mayModerate) return answerMove(obstacle, context);
  await closeSession(context.db, sessionId);
  return REMOVE;
}

function answerMove(outcome: MoveOutcome, { limits }: ChatContext): Answer {
  switch (outcome.kind) {
    case "started":
      return pending("update");
    case "gone":
      return GONE;
    case "not_author": {
      const answer = say(markdown`Only the person who opened this debugger can use its buttons.`);
      const { runId } = outcome;
      return runId === null
        ? answer
        : plain({ ...answer, buttons: [button("Debug my own copy", `debug:${runId}`)] });
    }
    case "not_waiting":
      return say(markdown`The program is not waiting for input at this step.`);
    case "input_too_large":
      return say(
        markdown`That would take the input past its limit of ${describeBytes(limits.maxInputBytes)}.`,
      );
    case "too_fast": {
      const { limit, retryAt } = outcome;
      const reason = markdown`You have made ${limit} moves in a minute, which is the limit. Try again ${timestamp(retryAt, "R")}.`;
      return refuse({ lines: [reason] });
    }
    case "crowded":
      return refuse(renderRefusal(outcome.refusal));
  }
}
