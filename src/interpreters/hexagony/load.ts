import type { Language } from "../machine.js";
import { HexagonyMachine } from "./machine.js";

export const load: Language["load"] = (source, host) => new HexagonyMachine(source, host);
