import type { Language } from "../machine.js";
import { FungeMachine } from "./machine.js";

export const load: Language["load"] = (source, host) => new FungeMachine(source, host);
