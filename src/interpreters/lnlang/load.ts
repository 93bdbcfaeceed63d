import { catchLoadFault } from "../kit/diagnostic.js";
import { forcedWarmUp } from "../kit/fast/warm-up.js";
import type { Language } from "../machine.js";
import { link } from "./link.js";
import { LnlangMachine } from "./machine.js";
import { parse } from "./parse.js";

export const load: Language["load"] = (source, host, tier) =>
  catchLoadFault(
    source,
    () => new LnlangMachine(source, link(parse(source, host)), host, forcedWarmUp(tier)),
  );
