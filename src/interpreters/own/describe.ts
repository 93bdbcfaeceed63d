import type { Language } from "../machine.js";
import { ENGINES, type Engine, type OwnId, writeOwnId } from "./id.js";
import { importRunner, runnerOf } from "./supply.js";

export const ENGINE_NAMES: Readonly<Record<Engine, string>> = {
  python: "Python",
  javascript: "JavaScript",
  wasi: "WebAssembly",
};

/** Like a built-in language's limit, each of these is about three seconds of work. */
const DEFAULT_MAX_STEPS: Readonly<Record<Engine, number>> = {
  python: 300_000_000,
  javascript: 500_000_000,
  wasi: 500_000_000,
};

/**
 * Describes an own language from its id alone. `base` is the built-in language that the id names, if it is a table's.
 * What its author said about it, such as its extension, is in the database.
 */
export function describeOwn(ownId: OwnId, base: Language | undefined): Language | undefined {
  const id = writeOwnId(ownId);
  const shared = {
    id,
    name: ownId.name,
    aliases: [],
    extensions: [],
    author: "",
    family: "This server's own",
    importMachine: () => importRunner(id, base),
    load: (...parts) => runnerOf(id, base).load(...parts),
  } satisfies Partial<Language>;

  const engine = ENGINES.find((each) => each === ownId.runsOn);
  if (engine !== undefined) {
    const step = `A step is one unit of the ${ENGINE_NAMES[engine]} engine's work, the interpreter's own included.`;
    return {
      ...shared,
      engine,
      summary: `Its interpreter is in ${ENGINE_NAMES[engine]}.`,
      cheatSheet: { commands: [], step, endOfInput: "The interpreter reads the end of its standard input." },
      takesAnyBytes: true,
      defaultMaxSteps: DEFAULT_MAX_STEPS[engine],
      snapshotVersion: 1,
    };
  }
  return (
    base && {
      ...shared,
      summary: `Its words stand for ${base.name}.`,
      cheatSheet: { commands: [], step: base.cheatSheet.step, endOfInput: base.cheatSheet.endOfInput },
      readsAllInputFirst: base.readsAllInputFirst === true,
      defaultMaxSteps: base.defaultMaxSteps,
      snapshotVersion: base.snapshotVersion,
      refuseInChallenge: (source) => runnerOf(id, base).refuseInChallenge?.(source),
    }
  );
}
