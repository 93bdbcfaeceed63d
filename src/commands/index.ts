import type { RESTPostAPIApplicationCommandsJSONBody } from "discord.js";
import { CHALLENGE_COMMANDS } from "./challenges/index.js";
import type { Command, Control } from "./command.js";
import { DEBUG_COMMANDS } from "./debugger/index.js";
import { example } from "./example.js";
import { forget } from "./forget.js";
import { help } from "./help.js";
import { languages } from "./languages.js";
import { run } from "./runs/index.js";
import { settings } from "./servers/index.js";

const COMMANDS: readonly Command[] = [
  run,
  help,
  languages,
  example,
  ...DEBUG_COMMANDS,
  ...CHALLENGE_COMMANDS,
  settings,
  forget,
];

/** One that can be typed. A bare mention has the empty name, and asks for help. */
export function findCommand(name: string): Command | undefined {
  return name === ""
    ? help
    : COMMANDS.find((command) => command.name === name && command.handle !== undefined);
}

export function findDefiner(name: string): Command | undefined {
  return COMMANDS.find(({ definitions }) => definitions?.some((definition) => definition.name === name));
}

export function findControl(name: string): Control | undefined {
  return COMMANDS.flatMap(({ controls = [] }) => controls).find((control) => control.name === name);
}

export const SLASH_COMMANDS: readonly RESTPostAPIApplicationCommandsJSONBody[] = COMMANDS.flatMap(
  ({ definitions = [] }) => definitions,
);
