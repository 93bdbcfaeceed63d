import { ApplicationCommandType, type CommandInteraction } from "discord.js";
import type { Caller } from "../../caller.js";
import { type StartOptions, startRun } from "../../runs/start.js";
import type { Answer } from "../answer.js";
import type { ChatContext } from "../command.js";
import { type Command, EVERYWHERE, type TypedUse } from "../command.js";
import { suggestLanguages } from "../programs/language-option.js";
import {
  fromContextMenu,
  fromForm,
  fromMessage,
  fromSlashCommand,
  keepingProgram,
  PROGRAM_OPTIONS,
  type ProgramForm,
  type ProgramOrAnswer,
} from "../programs/sources.js";
import { answerStart } from "../programs/start-answer.js";
import { RUN_CONTROLS } from "./controls.js";
import { deliverRemoval, deliverRun } from "./deliver.js";
import { inputControl } from "./input.js";

const FORM: ProgramForm = { controlName: "run-form", title: "Run a program" };

export const run: Command = {
  name: "run",
  definitions: [
    { name: "run", description: "Run a program", options: PROGRAM_OPTIONS, ...EVERYWHERE },
    { name: "Run code", type: ApplicationCommandType.Message, ...EVERYWHERE },
  ],
  whenSlow: "public",
  followsEdits: true,
  deliveries: { run: deliverRun, removal: deliverRemoval },
  controls: [
    ...RUN_CONTROLS,
    inputControl,
    {
      name: FORM.controlName,
      whenSlow: "public",
      handle: async (context, use) =>
        start(context, await fromForm(context, use, FORM), use.caller, shown(use.caller)),
    },
  ],

  async handle(context: ChatContext, use: TypedUse): Promise<Answer> {
    const { caller, digest } = use;
    const given = await fromMessage(context, use, FORM);
    const answer = await start(context, given, caller, { slot: caller.slot, messageDigest: digest });
    return answer?.kind === "pending" ? undefined : answer;
  },

  async use(context: ChatContext, interaction: CommandInteraction, caller: Caller): Promise<Answer> {
    if (interaction.isChatInputCommand())
      return start(context, await fromSlashCommand(context, interaction, FORM), caller, shown(caller));
    if (!interaction.isMessageContextMenuCommand()) return undefined;
    const given = await fromContextMenu(context, interaction.targetMessage, FORM);
    return start(context, given, caller, { slot: caller.slot });
  },

  suggest: async (_context, { options }) => suggestLanguages(options.getFocused()),
};

/** Nobody else sees what went into a slash command or a form, so the answer shows the program too. */
function shown({ slot }: Caller): StartOptions {
  return { slot: { ...slot, showsSource: true } };
}

async function start(
  context: ChatContext,
  given: ProgramOrAnswer,
  caller: Caller,
  options: StartOptions,
): Promise<Answer> {
  if (given.kind === "answer") return given.answer;
  const outcome = await startRun(context, given.request, caller, options);
  return keepingProgram(answerStart(outcome, context.limits), given.request, caller);
}
