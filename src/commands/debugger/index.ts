import { debugProgram, debugRun } from "../../debugger/open.js";
import { pending, say } from "../answer.js";
import { type Command, EVERYWHERE } from "../command.js";
import { PROGRAM_OPTIONS } from "../programs/sources.js";
import { answerStart, programHandlers } from "../programs/start.js";
import { runControl } from "../runs/controls.js";
import { deliverDebugView } from "./deliver.js";
import { debuggerControl } from "./presses.js";

const RUN_GONE = say`That run is no longer stored. Send its code with \`./debug\` instead.`;

const { handlers, formControl, languageControl } = programHandlers(
  { controlName: "debug-form", title: "Debug a program", needsDebugger: true },
  (context, request, caller, options) =>
    debugProgram(context, request, caller, caller.slot, options?.messageDigest),
);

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
  deliveries: { debug: deliverDebugView },
  controls: [
    debuggerControl,
    formControl,
    languageControl,
    // A slow press is deferred before the run's author is known, and a copy of someone else's run must be private.
    runControl("debug", { whenSlow: "private" }, async (context, runId, { caller }) => {
      const outcome = await debugRun(context, runId, caller, caller.slot);
      if (outcome === "gone") return RUN_GONE;
      return outcome === "copied" ? pending("private") : answerStart(outcome, context.limits);
    }),
  ],
  ...handlers,
};
