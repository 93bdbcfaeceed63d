import type { Answer, Command } from "../command.js";
import { isInServer, SERVER_ONLY, type Subcommand } from "./access.js";
import { AUTHOR_SUBCOMMANDS, formControl } from "./author.js";
import { BOARD_CONTROLS, BOARD_SUBCOMMANDS, showProfile } from "./boards.js";
import { BROWSE_CONTROLS, BROWSE_SUBCOMMANDS, loadList } from "./browse.js";
import { CHALLENGE_DEFINITION, PROFILE_DEFINITION } from "./definition.js";
import { ENTRY_CONTROLS, entrySubcommand } from "./enter.js";
import { handingBack } from "./hand-back.js";
import { MANAGE_CONTROLS, MANAGE_SUBCOMMANDS } from "./manage.js";
import { suggest } from "./suggest.js";
import { typedEntry } from "./typed-entry.js";

const SUBCOMMANDS: Readonly<Record<string, Subcommand>> = {
  ...BROWSE_SUBCOMMANDS,
  submit: entrySubcommand("submit"),
  try: entrySubcommand("try"),
  ...BOARD_SUBCOMMANDS,
  ...AUTHOR_SUBCOMMANDS,
  ...MANAGE_SUBCOMMANDS,
};

const challenge: Command = {
  name: "challenge",
  definitions: [CHALLENGE_DEFINITION],
  controls: [
    ...BROWSE_CONTROLS,
    ...BOARD_CONTROLS,
    ...[...ENTRY_CONTROLS, formControl].map(handingBack),
    ...MANAGE_CONTROLS,
  ],
  handle: async (context, { origin }) => (isInServer(origin) ? loadList(context, origin, 0) : SERVER_ONLY),
  async use(context, interaction, caller): Promise<Answer> {
    if (!isInServer(caller) || !interaction.isChatInputCommand()) return SERVER_ONLY;
    const { options } = interaction;
    return SUBCOMMANDS[options.getSubcommand()]?.({ context, caller, options });
  },
  suggest,
};

const profile: Command = {
  name: "profile",
  definitions: [PROFILE_DEFINITION],
  async use(context, interaction, caller): Promise<Answer> {
    if (!isInServer(caller) || !interaction.isChatInputCommand()) return SERVER_ONLY;
    return showProfile(
      context,
      caller.guildId,
      interaction.options.getUser("player")?.id ?? caller.authorId,
      0,
    );
  },
};

export const CHALLENGE_COMMANDS: readonly Command[] = [
  challenge,
  profile,
  typedEntry("submit"),
  typedEntry("try"),
];
