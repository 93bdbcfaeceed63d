import { Host } from "../host/host.js";
import { catchLoadFault } from "../kit/diagnostic.js";
import type { Language } from "../machine.js";
import { UnlambdaMachine } from "./machine.js";
import { parse } from "./parse.js";

/**
 * This machine never runs. The engine discards the compiled code of a class whose last instance is collected, which
 * would otherwise happen between the slices of a run.
 */
let idleMachine: UnlambdaMachine | undefined;

export const load: Language["load"] = (source, host) => {
  if (idleMachine === undefined)
    idleMachine = new UnlambdaMachine(parse("i"), new Host(0, { maxMemoryBytes: 0, maxOutputBytes: 0 }));
  return catchLoadFault(source, () => new UnlambdaMachine(parse(source), host));
};
