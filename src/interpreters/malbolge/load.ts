import { catchLoadFault } from "../kit/diagnostic.js";
import type { Language } from "../machine.js";
import { MalbolgeMachine } from "./machine.js";
import { parse } from "./parse.js";

export const load: Language["load"] = (source, host) =>
  catchLoadFault(source, () => new MalbolgeMachine(parse(source), host));
