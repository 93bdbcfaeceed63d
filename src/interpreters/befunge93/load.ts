import { forcedWarmUp } from "../kit/fast/warm-up.js";
import type { Language } from "../machine.js";
import { BefungeMachine } from "./machine.js";

export const load: Language["load"] = (source, host, tier) =>
  new BefungeMachine(source, host, forcedWarmUp(tier));
