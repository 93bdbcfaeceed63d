import { SEASON_SUBCOMMANDS } from "../seasons/host.js";
import type { HostSubcommand } from "./subcommand.js";

export const HOST_SUBCOMMANDS: readonly HostSubcommand[] = [...SEASON_SUBCOMMANDS];
