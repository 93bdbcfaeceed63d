// An own language's id names its interpreter but does not hold it. Whoever runs programs says where interpreters
// come from, and each is fetched when a program first needs it.
import { failure } from "../kit/diagnostic.js";
import { NotImported } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";
import type { Interpreter } from "./interpreter.js";
import type { Runner } from "./runner.js";

/** One computation uses at most an entry's language, a generator's, a reference's and a checker's. */
const MAX_KEPT_INTERPRETERS = 4;

/** Resolves to undefined if the interpreter has been deleted. */
export type Supplier = (id: string) => Promise<Interpreter | undefined>;

const DELETED: Runner = {
  load: () => failure("runtime_error", { message: "This language's interpreter has been deleted." }),
};

let supplier: Supplier | undefined;
/** The runner that was used last comes last. */
const runners = new Map<string, Runner>();

export function supplyInterpretersFrom(newSupplier: Supplier): void {
  supplier = newSupplier;
  runners.clear();
}

/** `base` is the built-in language under a table. */
export async function importRunner(id: string, base: Language | undefined): Promise<void> {
  if (runners.has(id)) return;
  if (supplier === undefined) throw new Error("Nothing supplies interpreters to this thread.");
  runners.set(id, await makeRunner(await supplier(id), base));
  for (const oldId of [...runners.keys()].slice(0, -MAX_KEPT_INTERPRETERS)) runners.delete(oldId);
}

/** Call this inside `importingMachines`, or after `importRunner`. */
export function runnerOf(id: string, base: Language | undefined): Runner {
  const runner = runners.get(id);
  if (runner === undefined) throw new NotImported(() => importRunner(id, base));
  runners.delete(id);
  runners.set(id, runner);
  return runner;
}

async function makeRunner(interpreter: Interpreter | undefined, base: Language | undefined): Promise<Runner> {
  if (interpreter?.kind === "engine") return (await import("./sandbox/load.js")).engineRunner(interpreter);
  if (interpreter === undefined || base === undefined) return DELETED;
  await base.importMachine?.();
  return (await import("./table/load.js")).tableRunner(interpreter, base);
}
