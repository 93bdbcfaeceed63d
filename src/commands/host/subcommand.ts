import type { APIApplicationCommandSubcommandOption } from "discord.js";
import type { Subcommand } from "../challenges/access.js";
import type { Command } from "../command.js";

/** One subcommand of `/host`. Only a host ever reaches its functions. */
export interface HostSubcommand extends Pick<Command, "suggest"> {
  readonly definition: APIApplicationCommandSubcommandOption;
  readonly handle: Subcommand;
}
