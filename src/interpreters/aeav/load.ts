import { catchLoadFault } from "../kit/diagnostic.js";
import { forcedWarmUp } from "../kit/fast/warm-up.js";
import type { Language } from "../machine.js";
import { AeavMachine } from "./machine.js";
import { parse } from "./parse.js";

export const load: Language["load"] = (source, host, tier) =>
  catchLoadFault(source, () => new AeavMachine(source, parse(source), host, forcedWarmUp(tier)));
