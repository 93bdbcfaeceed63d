import type { RESTPostAPIChatInputApplicationCommandsJSONBody } from "discord.js";
import type { Command } from "./command.js";
import { help } from "./help.js";
import { languages } from "./languages.js";
import { run } from "./run.js";

const COMMANDS: readonly Command[] = [run, help, languages];

/** A bare mention has the empty name, and asks for help. */
export function findCommand(name: string): Command | undefined {
  return name === "" ? help : COMMANDS.find((command) => command.name === name);
}

export const SLASH_COMMANDS: readonly RESTPostAPIChatInputApplicationCommandsJSONBody[] = COMMANDS.flatMap(
  ({ name, slashDescription }) =>
    slashDescription === undefined ? [] : [{ name, description: slashDescription }],
);
