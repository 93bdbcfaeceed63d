// Opening a run to its channel, with the `open` option or with a prompt's button.
import { ApplicationCommandOptionType } from "discord.js";
import { openRun } from "../../runs/participants.js";
import { startRun } from "../../runs/start.js";
import { say } from "../answer.js";
import type { Control, SlashOption } from "../command.js";
import { answerStart, programHandlers } from "../programs/start.js";
import { answerControl, runControl } from "./controls.js";

export const OPEN_OPTION: SlashOption = {
  type: ApplicationCommandOptionType.Boolean,
  name: "open",
  description: "Let anyone in the channel answer the program",
};

/** The form has an id of its own, so that what it starts is open too. */
export const opening: ReturnType<typeof programHandlers> = programHandlers(
  { controlName: "open-form", title: "Run a program for everyone" },
  (context, request, caller, options) => startRun(context, { ...request, isOpen: true }, caller, options),
);

export const openControl: Control = runControl(
  "open",
  { whenSlow: "public" },
  async (context, runId, { caller }) => {
    const outcome = await openRun(context, runId, caller);
    if (outcome === "done") return say`Anyone here can answer this run from now on.`;
    if (outcome === "already_open") return say`That run is already open to everyone here.`;
    const isUnopenable = outcome === "no_participants_here" || outcome === "takes_no_replies";
    return isUnopenable ? answerStart(outcome, context.limits) : answerControl(outcome, runId);
  },
);
