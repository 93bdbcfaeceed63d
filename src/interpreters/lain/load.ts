import type { Language } from "../machine.js";
import { LainMachine } from "./machine.js";

export const load: Language["load"] = (source, host, tier) => new LainMachine(source, host, tier !== "plain");
