import type { CommandInteraction } from "discord.js";
import type { Caller } from "../../caller.js";
import { debugProgram, debugRun } from "../../debugger/open.js";
import { markdown } from "../../discord/markdown.js";
import type { Answer } from "../answer.js";
import { pending, say } from "../answer.js";
import type { ChatContext } from "../command.js";
import { type Command, EVERYWHERE, type TypedUse } from "../command.js";
import { suggestLanguages } from "../programs/language-option.js";
import {
  fromForm,
  fromMessage,
  fromSlashCommand,
  keepingProgram,
  PROGRAM_OPTIONS,
  type ProgramForm,
  type ProgramOrAnswer,
} from "../programs/sources.js";
import { answerStart } from "../programs/start-answer.js";
import { runControl } from "../runs/controls.js";
import { deliverDebugView } from "./deliver.js";
import { debuggerControl } from "./presses.js";

const FORM: ProgramForm = { controlName: "debug-form", title: "Debug a program" };
const RUN_GONE = say(markdown`That run is no longer stored. Send its code with \`./debug\` instead.`);

export const debug: Command = {
  name: "debug",
  definitions: [
    {
      name: "debug",
      description: "Step through a program, forwards and backwards",
      options: PROGRAM_OPTIONS,
      ...EVERYWHERE,
    },
  ],
  whenSlow: "public",
  followsEdits: true,
  deliveries: { debug: deliverDebugView },
  controls: [
    debuggerControl,
    {
      name: FORM.controlName,
      whenSlow: "public",
      handle: async (context, use) => open(context, await fromForm(context, use, FORM), use.caller),
    },
    // If it is slow, it is deferred before we know whose run it is, and a copy must not be public.
    runControl("debug", { whenSlow: "private" }, async (context, runId, { caller }) => {
      const outcome = await debugRun(context, runId, caller, caller.slot);
      if (outcome === "gone") return RUN_GONE;
      return outcome === "copied" ? pending("private") : answerStart(outcome, context.limits);
    }),
  ],

  async handle(context: ChatContext, use: TypedUse): Promise<Answer> {
    return open(context, await fromMessage(context, use, FORM), use.caller, use.digest);
  },

  async use(context: ChatContext, interaction: CommandInteraction, caller: Caller): Promise<Answer> {
    if (!interaction.isChatInputCommand()) return undefined;
    return open(context, await fromSlashCommand(context, interaction, FORM), caller);
  },

  suggest: async (_context, { options }) => suggestLanguages(options.getFocused()),
};

async function open(
  context: ChatContext,
  given: ProgramOrAnswer,
  caller: Caller,
  digest?: string,
): Promise<Answer> {
  if (given.kind === "answer") return given.answer;
  const outcome = await debugProgram(context, given.request, caller, caller.slot, digest);
  return keepingProgram(answerStart(outcome, context.limits), given.request, caller);
}
