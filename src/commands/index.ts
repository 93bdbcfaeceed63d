import type { RESTPostAPIApplicationCommandsJSONBody } from "discord.js";
import { animate } from "./animations/index.js";
import { CHALLENGE_COMMANDS } from "./challenges/index.js";
import type { Command, Control, Deliver } from "./command.js";
import { debug } from "./debugger/index.js";
import { example } from "./example.js";
import { forget } from "./forget.js";
import { help, languages } from "./help/index.js";
import { host } from "./host/index.js";
import { language } from "./languages/index.js";
import { run } from "./runs/index.js";
import { saved } from "./saved/browse.js";
import { play } from "./saved/play.js";
import { season } from "./seasons/index.js";
import { settings } from "./servers/index.js";

const COMMANDS: readonly Command[] = [
  run,
  help,
  languages,
  language,
  example,
  debug,
  animate,
  play,
  saved,
  ...CHALLENGE_COMMANDS,
  season,
  host,
  settings,
  forget,
];

/** Finds a command that can be typed. A bare mention has the empty name, and asks for help. */
export function findCommand(name: string): Command | undefined {
  return name === ""
    ? help
    : COMMANDS.find((command) => command.name === name && command.handle !== undefined);
}

export function findSlashCommand(name: string): Command | undefined {
  return COMMANDS.find(({ definitions }) => definitions?.some((definition) => definition.name === name));
}

export function findControl(name: string): Control | undefined {
  return COMMANDS.flatMap(({ controls = [] }) => controls).find((control) => control.name === name);
}

export function findDelivery(kind: string): Deliver | undefined {
  return COMMANDS.flatMap(({ deliveries }) => deliveries?.[kind] ?? [])[0];
}

export const SLASH_COMMANDS: readonly RESTPostAPIApplicationCommandsJSONBody[] = COMMANDS.flatMap(
  ({ definitions = [] }) => definitions,
);
