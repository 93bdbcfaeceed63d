import type { Command } from "../command.js";

export const DEBUG_COMMANDS: readonly Command[] = [];
