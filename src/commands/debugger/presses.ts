import { ComponentType, type Message, type ModalSubmitInteraction } from "discord.js";
import { type Caller, isLater } from "../../caller.js";
import { isUuid } from "../../db/schema.js";
import { checkOwner, closeSession, type Move, type MoveOutcome, startMove } from "../../debugger/moves.js";
import { findSessionOfMessage, loadSession } from "../../debugger/session.js";
import { button } from "../../discord/components.js";
import { timestamp } from "../../discord/markdown.js";
import { describeBytes } from "../../interpreters/kit/text.js";
import type { Problem } from "../../text/problem.js";
import { type Answer, openModal, type PlainAnswer, pending, REMOVE, refuse, say, show } from "../answer.js";
import type { ChatContext, Control, Press } from "../command.js";
import { readInputForm } from "../programs/forms.js";
import { readReply } from "../programs/read-code.js";
import { renderRefusal } from "../programs/start.js";
import { throughGate } from "../servers/gate.js";
import {
  DEBUGGER_CONTROL,
  type FormAction,
  formOf,
  isFormAction,
  readButton,
  readPlace,
  readStep,
  readStepOrPlace,
} from "./controls.js";

const GONE = say`That debugger has closed. Press **Debug** or send \`./debug\` to open another.`;

/** Handles every button and form of a debugger's message. */
export const debuggerControl: Control = {
  name: DEBUGGER_CONTROL,
  whenSlow: "update",
  // Stop and Close always work, as a run's Stop and Delete do. `handle` sends the other actions through the gate.
  isAlwaysAllowed: true,

  async handle(context, press): Promise<Answer> {
    const [sessionId = "", action = ""] = press.argument.split(":");
    if (!isUuid(sessionId) || !isDebuggerOf(sessionId, press.interaction.message)) return GONE;
    if (action === "close") return close(context, sessionId, press.caller);
    const options = { isAlwaysAllowed: action === "stop" };
    return throughGate(context, press.caller, options, (gated) =>
      answerPress(gated, sessionId, action, press),
    );
  },
};

async function answerPress(
  context: ChatContext,
  sessionId: string,
  action: string,
  { caller, interaction }: Press,
): Promise<Answer> {
  const hasForm = isFormAction(action);
  if (hasForm && !interaction.isModalSubmit()) {
    const session = await loadSession(context.db, sessionId);
    const objection = session === undefined ? ({ kind: "gone" } as const) : checkOwner(session, caller);
    return objection === undefined ? openModal(formOf(sessionId, action)) : answerMove(objection, context);
  }
  const move = hasForm && interaction.isModalSubmit() ? readForm(action, interaction) : readButton(action);
  if (move === undefined) return GONE;
  if (move.kind === "problem") return say`${move.problem}`;
  if (move.kind === "plain") return move;
  return answerMove(await startMove(context, sessionId, move, caller, caller.slot), context);
}

/** A move rewrites the pressed message, so a forged id must not aim a session at another message of the bot's. */
function isDebuggerOf(sessionId: string, message: Message | null): boolean {
  const controls = message?.components.flatMap((row) =>
    row.type === ComponentType.ActionRow ? row.components : [],
  );
  return controls?.some(({ customId }) => customId?.startsWith(`${DEBUGGER_CONTROL}:${sessionId}:`)) ?? false;
}

function readForm(action: FormAction, { fields }: ModalSubmitInteraction): Move | Problem | PlainAnswer {
  if (action === "input") return readInputForm(fields);
  if (action === "go")
    return readStepOrPlace(fields.getTextInputValue("step"), fields.getTextInputValue("line"));
  return (action === "step" ? readStep : readPlace)(fields.getTextInputValue("text"));
}

async function close(context: ChatContext, sessionId: string, caller: Caller): Promise<Answer> {
  const session = await loadSession(context.db, sessionId);
  // Nobody owns the message of a session that has gone, so anyone may replace it with a note.
  if (session === undefined) return show(GONE, "update");
  const objection = checkOwner(session, caller);
  const mayModerate = objection?.kind === "not_author" && caller.isModerator;
  if (objection !== undefined && !mayModerate) return answerMove(objection, context);
  await closeSession(context.db, sessionId);
  return REMOVE;
}

/** Takes its owner's reply as a line of input if the debugger waits for input. Any other reply is just chat. */
export async function replyToDebugger(
  context: ChatContext,
  messageId: string,
  content: string,
  caller: Caller,
  itsReplyToId?: string,
): Promise<Answer> {
  const sessionId = await findSessionOfMessage(context.db, messageId, itsReplyToId);
  const session = sessionId === undefined ? undefined : await loadSession(context.db, sessionId);
  const isWanted = session?.author_id === caller.authorId && session.frame?.obstacle?.kind === "needs_input";
  // A reply can arrive twice, live and from history, and must add its line only once.
  if (!isWanted || !isLater(caller.messageId, session.last_message_id ?? "")) return undefined;
  const { text, isSpoiler } = readReply(content);
  if (text === "") return say`I can read no text in that reply. The **Input** button can send any.`;
  const move = { kind: "input", bytes: Buffer.from(`${text}\n`), isLast: false, isSpoiler } as const;
  return throughGate(context, caller, {}, async (gated) =>
    answerMove(await startMove(gated, session.id, move, caller, undefined), gated),
  );
}

function answerMove(outcome: MoveOutcome, { limits }: ChatContext): Answer {
  switch (outcome.kind) {
    case "started":
      return pending("update");
    case "gone":
      return GONE;
    case "not_author": {
      const answer = say`Only the person who opened this debugger can use its buttons.`;
      if (outcome.runId === null) return answer;
      return { ...answer, buttons: [button("Debug my own copy", `debug:${outcome.runId}`)] };
    }
    case "not_waiting":
      return say`The program is not waiting for input at this step.`;
    case "input_too_large":
      return say`That would take the input past its limit of ${describeBytes(limits.maxInputBytes)}.`;
    case "too_fast":
      return refuse(
        say`You have made ${outcome.limit} moves in a minute, which is the limit. Try again ${timestamp(outcome.retryAt, "R")}.`,
      );
    case "crowded":
      return refuse(renderRefusal(outcome.refusal));
  }
}
