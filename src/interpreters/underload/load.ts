import { catchLoadFault } from "../kit/diagnostic.js";
import type { Language } from "../machine.js";
import { UnderloadMachine } from "./machine.js";
import { parse } from "./texts.js";

export const load: Language["load"] = (source, host) =>
  catchLoadFault(source, () => new UnderloadMachine(parse(source), host));
