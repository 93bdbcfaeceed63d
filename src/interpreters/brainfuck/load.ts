import { catchLoadFault } from "../kit/diagnostic.js";
import { forcedWarmUp } from "../kit/fast/warm-up.js";
import type { Language } from "../machine.js";
import { loadCompiled } from "./fast/compiled-program.js";
import { BrainfuckMachine } from "./machine.js";

export const load: Language["load"] = (source, host, tier) =>
  catchLoadFault(source, () => new BrainfuckMachine(loadCompiled(source, forcedWarmUp(tier)), host));
