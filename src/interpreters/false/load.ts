import { catchLoadFault } from "../kit/diagnostic.js";
import type { Language } from "../machine.js";
import { FalseMachine } from "./machine.js";
import { parse } from "./parse.js";

export const load: Language["load"] = (source, host) =>
  catchLoadFault(source, () => new FalseMachine(source, parse(source), host));
