import { catchLoadFault } from "../kit/diagnostic.js";
import type { Language } from "../machine.js";
import { LolcodeMachine } from "./machine.js";

export const load: Language["load"] = (source, host) =>
  catchLoadFault(source, () => new LolcodeMachine(source, host));
