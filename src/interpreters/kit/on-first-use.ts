// Every process lists all the languages, but few run more than one or two. So a language's description is always
// imported, and its machine only when a program needs it.
import type { Language } from "../machine.js";

/** Loading is synchronous, so a language whose machine is not imported yet throws this. It is no result of a program. */
export class NotImported extends Error {
  constructor(readonly importMachine: () => Promise<void>) {
    super("A language was used before its machine was imported.");
  }
}

/** Makes a language's `load` and `importMachine` from the import of its `load.ts`. */
export function onFirstUse(
  importLoad: () => Promise<Pick<Language, "load">>,
): Pick<Language, "load" | "importMachine"> {
  let imported: Pick<Language, "load"> | undefined;
  async function importMachine(): Promise<void> {
    imported ??= await importLoad();
  }
  return {
    importMachine,
    load(...parts) {
      if (imported === undefined) throw new NotImported(importMachine);
      return imported.load(...parts);
    },
  };
}

/** Does a pure computation, and starts it again whenever it first meets a language. */
export async function importingMachines<Result>(compute: () => Result): Promise<Result> {
  for (;;) {
    try {
      return compute();
    } catch (error) {
      if (!(error instanceof NotImported)) throw error;
      await error.importMachine();
    }
  }
}
