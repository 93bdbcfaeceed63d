import { ComponentType } from "discord.js";
import type { Draft } from "../../discord/draft.js";
import { type Answer, plain, refuse } from "../answer.js";
import type { Command, Control } from "../command.js";
import { showProfile } from "../seasons/standings.js";
import { isInServer, SERVER_ONLY, type Subcommand } from "./access.js";
import { AUTHOR_SUBCOMMANDS, templateControl } from "./author.js";
import { BOARD_CONTROLS, BOARD_SUBCOMMANDS } from "./boards.js";
import { BROWSE_CONTROLS, BROWSE_SUBCOMMANDS, loadList } from "./browse.js";
import { checkerFaultControl } from "./checker-fault.js";
import { debugExampleControl } from "./debug-example.js";
import { CHALLENGE_DEFINITION, PROFILE_DEFINITION } from "./definition.js";
import { deliverChallengeMessage } from "./deliver.js";
import { deliverServerNews } from "./deliver-server-news.js";
import { ENTRY_CONTROLS, entrySubcommand, typedEntry } from "./enter.js";
import { FORM_FLOW_CONTROLS, formControl } from "./form-flow.js";
import { LANGUAGE_CONTROLS } from "./host-language.js";
import { MANAGE_CONTROLS, MANAGE_SUBCOMMANDS } from "./manage.js";
import { suggest } from "./suggest.js";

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
  deliveries: { challenge: deliverChallengeMessage, news: deliverServerNews },
  controls: [
    ...BROWSE_CONTROLS,
    ...BOARD_CONTROLS,
    ...[...ENTRY_CONTROLS, formControl].map(handingBack),
    ...FORM_FLOW_CONTROLS,
    templateControl,
    debugExampleControl,
    checkerFaultControl,
    ...MANAGE_CONTROLS,
    ...LANGUAGE_CONTROLS,
  ],
  handle: async (context, { caller }) =>
    isInServer(caller) ? plain(await loadList(context, caller, 0)) : SERVER_ONLY,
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
    const playerId = interaction.options.getUser("player")?.id ?? caller.authorId;
    return plain(await showProfile(context, caller.guildId, playerId, 0));
  },
};

export const CHALLENGE_COMMANDS: readonly Command[] = [
  challenge,
  profile,
  typedEntry("submit"),
  typedEntry("try"),
];

/** What was typed into a form is gone once it is sent, so an answer that turns the form down attaches the text. */
export function handingBack(control: Control): Control {
  return {
    ...control,
    async handle(context, press): Promise<Answer> {
      const answer = await control.handle(context, press);
      if (answer === undefined || !press.interaction.isModalSubmit()) return answer;
      const files = [...press.interaction.fields.fields.values()].flatMap((field) =>
        field.type === ComponentType.TextInput && field.value !== ""
          ? [{ name: `${field.customId}.txt`, data: Buffer.from(field.value) }]
          : [],
      );
      // An answer with a button needs no files, because that button leads back to the filled form.
      const attach = (draft: Draft): Draft => (draft.buttons?.length ? draft : { ...draft, files });
      if (answer.kind === "refusal") return refuse(attach(answer.refusal));
      return answer.kind === "plain" ? plain(attach(answer)) : answer;
    },
  };
}
