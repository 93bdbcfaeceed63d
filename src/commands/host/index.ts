import type { Answer } from "../answer.js";
import { forHosts, isHost, isInServer, SERVER_ONLY } from "../challenges/access.js";
import { type Command, SERVERS_ONLY } from "../command.js";
import { SCHEDULE_HANDLERS } from "../schedule/index.js";
import { HOST_SUBCOMMANDS } from "./list.js";
import type { HostSubcommand } from "./subcommand.js";

function findSubcommand(name: string): HostSubcommand | undefined {
  return HOST_SUBCOMMANDS.find(({ definition }) => definition.name === name);
}

/** Discord shows the command to everyone, because it cannot know which role a server has named as its hosts. */
export const host: Command = {
  name: "host",
  definitions: [
    {
      name: "host",
      description: "For hosts: drafts, the schedule and seasons",
      ...SERVERS_ONLY,
      options: HOST_SUBCOMMANDS.map(({ definition }) => definition),
    },
  ],
  ...SCHEDULE_HANDLERS,
  async use(context, interaction, caller): Promise<Answer> {
    if (!isInServer(caller) || !interaction.isChatInputCommand()) return SERVER_ONLY;
    const { options } = interaction;
    const subcommand = findSubcommand(options.getSubcommand());
    return subcommand && forHosts(subcommand.handle)({ context, caller, options });
  },
  async suggest(context, interaction, caller) {
    if (!(await isHost(context, caller))) return [];
    const subcommand = findSubcommand(interaction.options.getSubcommand());
    return (await subcommand?.suggest?.(context, interaction, caller)) ?? [];
  },
};
