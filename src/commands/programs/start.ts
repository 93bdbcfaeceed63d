import type { Caller } from "../../caller.js";
import { timestamp } from "../../discord/markdown.js";
import type { MessageContent } from "../../discord/read-message.js";
import { bytesOfSource } from "../../interpreters/kit/source-bytes.js";
import { counted, describeBytes } from "../../interpreters/kit/text.js";
import { describeTurnedOff } from "../../languages/server-vocabulary.js";
import type { Refusal } from "../../queue/admission.js";
import { oneLargeAtATime } from "../../queue/storage.js";
import type { RunRequest, StartOptions, StartOutcome, startRun } from "../../runs/start.js";
import type { Limits } from "../../settings/limits.js";
import { type Answer, type PlainAnswer, pending, refuse, say } from "../answer.js";
import type { ChatContext, Command, Control, TypedCall } from "../command.js";
import { languageControl } from "./ask-language.js";
import { commandNameOf, type ProgramForm } from "./forms.js";
import { suggestFor } from "./language-option.js";
import type { Picked } from "./read-program.js";
import { renderEcho } from "./render-echo.js";
import {
  fromContextMenu,
  fromForm,
  fromMenuAs,
  fromMessage,
  fromSlashCommand,
  NO_DEBUGGER,
  type ProgramOrAnswer,
} from "./sources.js";

type ProgramHandlers = Required<Pick<Command, "whenSlow" | "followsEdits" | "handle" | "use" | "suggest">>;

/** Makes the handlers that `run` and `debug` share. Each one reads a program from chat and gives it to `start`. */
export function programHandlers(
  form: ProgramForm,
  start: typeof startRun,
): { readonly handlers: ProgramHandlers; readonly formControl: Control; readonly languageControl: Control } {
  async function answer(
    context: ChatContext,
    caller: Caller,
    read: ProgramOrAnswer,
    options: StartOptions,
  ): Promise<Answer> {
    if (read.kind === "answer") return read.answer;
    const { source, input = "", newVersion } = read.request;
    const outcome = await oneLargeAtATime(source.length + input.length + (newVersion?.data.length ?? 0), () =>
      start(context, read.request, caller, options),
    );
    return keepingProgram(answerStart(outcome, context.limits), read.request, caller);
  }

  async function typed(context: ChatContext, call: TypedCall, picked?: Picked): Promise<Answer> {
    const options = { slot: call.caller.slot, messageDigest: call.digest };
    return answer(context, call.caller, await fromMessage(context, call, form, picked), options);
  }

  async function fromMenu(
    context: ChatContext,
    target: MessageContent,
    caller: Caller,
    picked: Picked,
  ): Promise<Answer> {
    return answer(context, caller, await fromMenuAs(context, target, form, picked, caller), {
      slot: caller.slot,
    });
  }

  const handlers: ProgramHandlers = {
    whenSlow: "public",
    followsEdits: true,
    handle: (context, call) => typed(context, call),
    async use(context, interaction, caller): Promise<Answer> {
      if (interaction.isChatInputCommand()) {
        const read = await fromSlashCommand(context, interaction, form, caller);
        return answer(context, caller, read, showingSource(caller));
      }
      if (!interaction.isMessageContextMenuCommand()) return undefined;
      const read = await fromContextMenu(context, interaction.targetMessage, form, caller);
      return answer(context, caller, read, { slot: caller.slot });
    },
    suggest: (context, interaction, caller) => suggestFor(context, interaction, caller, form.needsDebugger),
  };
  const formControl: Control = {
    name: form.controlName,
    whenSlow: "public",
    handle: async (context, press) =>
      answer(context, press.caller, await fromForm(context, press, form), showingSource(press.caller)),
  };
  return {
    handlers,
    formControl,
    languageControl: languageControl(commandNameOf(form), { typed, fromMenu }),
  };
}

/** Asks for the program to be shown above the output, for when the channel has not seen the program. */
export function showingSource({ slot }: Caller): StartOptions {
  return { slot: { ...slot, showsSource: true } };
}

/** What was typed into a form or a slash command is gone once it is sent, so a refusal hands the program back. */
export function keepingProgram(
  answer: Answer,
  { language, source, isFromFile, isSpoiler }: RunRequest,
  { slot }: Caller,
): Answer {
  if (answer?.kind !== "refusal" || isFromFile || slot?.token === undefined) return answer;
  const echo = renderEcho({ of: "source", bytes: Buffer.from(bytesOfSource(source)) }, language, false);
  return refuse({ ...answer.refusal, ...echo, isSpoiler });
}

export function answerStart(outcome: StartOutcome, limits: Limits): Answer {
  if (outcome === "started") return pending("public");
  if (typeof outcome === "object") return refuse(renderRefusal(outcome));
  if (outcome === "languages_off") return say`${describeTurnedOff(limits) ?? ""}`;
  if (outcome === "no_debugger") return say`${NO_DEBUGGER}`;
  if (outcome === "interpreter_gone") return say`That program's interpreter is no longer stored.`;
  if (outcome === "no_participants_here")
    return refuse(say`Nobody else is here to answer, so this cannot be an open run.`);
  if (outcome === "takes_no_replies")
    return refuse(
      say`An open run gets its input from replies, but this program has all of its input already.`,
    );
  const [what, limit] =
    outcome === "source_too_large" ? ["program", limits.maxSourceBytes] : ["input", limits.maxInputBytes];
  return say`That ${what} is larger than the limit of ${describeBytes(limit)}.`;
}

const runs = (count: number): string => counted(count, "run");

const REASONS: Readonly<Record<Refusal["reason"], (limit: number) => string>> = {
  user_rate: (limit) => `You have started ${runs(limit)} in a minute, which is the limit.`,
  server_rate: (limit) => `This server has started ${runs(limit)} in a minute, which is the limit.`,
  user_waiting: (limit) =>
    `You have ${runs(limit)} waiting for input, which is the limit. Stopping one makes room.`,
  user_busy: (limit) => `You have ${runs(limit)} computing, which is the limit.`,
  server_busy: (limit) => `This server has ${runs(limit)} computing, which is the limit.`,
  backlog: () => "I have more programs waiting than I can run.",
  user_writing: (limit) =>
    `Your code, input and output have come to ${describeBytes(limit)} in a minute, which is the limit.`,
  user_storage: (limit) =>
    `Your unfinished runs hold ${describeBytes(limit)} of code, input and output, which is the limit. Stopping one makes room.`,
  storage: () => "I am short of room to store programs, so for now I can take only small ones.",
  disk: () => "My disk is nearly full, so I can take no new work until whoever hosts me makes room.",
};

export function renderRefusal({ reason, limit, retryAt }: Refusal): PlainAnswer {
  return say`${REASONS[reason](limit)} Try again ${timestamp(retryAt, "R")}.`;
}
