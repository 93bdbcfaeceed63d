import type { Language } from "../machine.js";
import { LabyrinthMachine } from "./machine.js";

export const load: Language["load"] = (source, host) => new LabyrinthMachine(source, host);
