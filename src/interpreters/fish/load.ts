import { catchLoadFault } from "../kit/diagnostic.js";
import type { Language } from "../machine.js";
import { FishMachine } from "./machine.js";

export const load: Language["load"] = (source, host) =>
  catchLoadFault(source, () => new FishMachine(source, host));
