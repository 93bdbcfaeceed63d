import type { Command } from "commander";

export function addChallengeCommand(_program: Command): void {}
