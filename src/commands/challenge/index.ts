import type { Command } from "../command.js";

export const CHALLENGE_COMMANDS: readonly Command[] = [];
