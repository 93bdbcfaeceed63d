import type { Language } from "../machine.js";
import { SlashesMachine } from "./machine.js";

export const load: Language["load"] = (source, host) => new SlashesMachine(source, host);
