import { ApplicationCommandType } from "discord.js";
import { startRun } from "../../runs/start.js";
import type { Answer } from "../answer.js";
import { type Command, EVERYWHERE } from "../command.js";
import { INTERPRETER_OPTIONS } from "../programs/attached-interpreter.js";
import { PROGRAM_OPTIONS } from "../programs/sources.js";
import { programHandlers } from "../programs/start.js";
import { RUN_CONTROLS } from "./controls.js";
import { COPY_CONTROLS } from "./copies.js";
import { deliverRemoval, deliverRun } from "./deliver.js";
import { inputControl } from "./input.js";
import { OPEN_OPTION, openControl, opening } from "./open-runs.js";

const { handlers, formControl, languageControl } = programHandlers(
  { controlName: "run-form", title: "Run a program" },
  startRun,
);

export const run: Command = {
  name: "run",
  definitions: [
    {
      name: "run",
      description: "Run a program",
      options: [...PROGRAM_OPTIONS, OPEN_OPTION, ...INTERPRETER_OPTIONS],
      ...EVERYWHERE,
    },
    { name: "Run code", type: ApplicationCommandType.Message, ...EVERYWHERE },
  ],
  controls: [
    ...RUN_CONTROLS,
    ...COPY_CONTROLS,
    inputControl,
    formControl,
    languageControl,
    openControl,
    opening.formControl,
  ],
  deliveries: { run: deliverRun, removal: deliverRemoval },
  ...handlers,
  use(context, interaction, caller): Promise<Answer> {
    const isOpen = interaction.isChatInputCommand() && interaction.options.getBoolean(OPEN_OPTION.name);
    return (isOpen ? opening.handlers : handlers).use(context, interaction, caller);
  },
  async handle(context, call): Promise<Answer> {
    const answer = await handlers.handle(context, call);
    // A typed command has no placeholder to wait in, so a run that has started needs no answer yet.
    return answer?.kind === "pending" ? undefined : answer;
  },
};
