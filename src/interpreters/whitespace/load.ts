import { catchFault } from "../kit/diagnostic.js";
import type { Language } from "../machine.js";
import { WhitespaceMachine } from "./machine.js";
import { locateSpelt, parse } from "./parse.js";

export const load: Language["load"] = (source, host) =>
  catchFault(
    () => new WhitespaceMachine(source, parse(source), host),
    (span) => span && locateSpelt(source, span),
  );
