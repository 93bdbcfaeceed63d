import type { HostSubcommand } from "./subcommand.js";

export const HOST_SUBCOMMANDS: readonly HostSubcommand[] = [];
