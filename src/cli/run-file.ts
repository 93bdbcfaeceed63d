import { Execution } from "../interpreters/execution.js";
import { countedBytes } from "../interpreters/size.js";
import { type RunFlags, withProgram } from "./program.js";

/** Output is written this often, which looks continuous. */
const STREAM_INTERVAL_MS = 30;

/** Carries out `tarpit run`, and returns the exit code. */
export function runFile(languageName: string, path: string, flags: RunFlags): Promise<number> {
  return withProgram(
    { languageName, path, flags },
    Execution,
    async ({ language, source, execution, timed, reporter, readInput }) => {
      const { host } = execution;
      let warningCount = 0;
      for (;;) {
        const pause = timed.runFor(STREAM_INTERVAL_MS);
        await reporter.output(host.output.collect());
        reporter.standardError(host.errors.collect());
        for (const warning of host.warnings.slice(warningCount)) reporter.warning(warning);
        warningCount = host.warnings.length;
        const ending = pause.kind === "needs_input" ? await readInput() : pause;
        if (ending === undefined || ending.kind === "out_of_fuel") continue;
        reporter.end(ending, execution.steps);
        if (flags.stats) reporter.stats(execution.steps, countedBytes(source, language));
        return ending.kind === "halted" ? 0 : 1;
      }
    },
  );
}
