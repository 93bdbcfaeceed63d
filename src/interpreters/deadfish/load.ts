import type { Language } from "../machine.js";
import { DeadfishMachine } from "./machine.js";

export const load: Language["load"] = (source, host) => new DeadfishMachine(source, host);
