import { readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import { LANGUAGES } from "../../dist/internal/interpreters/registry.js";
import { medians, rounded, runInSlices } from "./measure.js";

/** Some programs read a repeat count; this one outlasts the step limit, yet keeps the sums below 2^53. */
const REPEAT_COUNT = "134000000\n";
/** On a slow machine, the default time limit would end the slowest programs before their step limit does. */
const MAX_CPU_MS = 600_000;
export const PROGRAMS = new URL("../programs/", import.meta.url);

/** How long each program in programs/ takes to reach its language's default step limit. */
export async function measureStepLimits({ rounds, isWanted }) {
  const programs = readdirSync(PROGRAMS).filter(isWanted);
  const runs = programs.map((program) => {
    const { id } = LANGUAGES.find(({ extensions }) => extensions.includes(extname(program)));
    const source = readFileSync(new URL(program, PROGRAMS));
    return () =>
      runInSlices(id, source, { input: REPEAT_COUNT, expected: "step_limit", maxCpuMs: MAX_CPU_MS });
  });
  // They take turns, so that a machine whose speed drifts does not favour one language.
  return (await medians(rounds, ...runs)).map(({ seconds, steps }, index) => ({
    program: programs[index],
    "M steps/s": rounded(steps / seconds / 1e6),
    "step limit": steps,
    "seconds to reach it": rounded(seconds),
  }));
}
