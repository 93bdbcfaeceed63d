import { LANGUAGE_SUBCOMMAND } from "../challenges/host-language.js";
import { SCHEDULE_SUBCOMMANDS } from "../schedule/index.js";
import { SEASON_SUBCOMMANDS } from "../seasons/host.js";
import type { HostSubcommand } from "./subcommand.js";

export const HOST_SUBCOMMANDS: readonly HostSubcommand[] = [
  ...SCHEDULE_SUBCOMMANDS,
  ...SEASON_SUBCOMMANDS,
  LANGUAGE_SUBCOMMAND,
];
