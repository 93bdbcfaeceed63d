import { loadVocabulary } from "../../languages/server-vocabulary.js";
import { type Answer, plain } from "../answer.js";
import { isInServer, SERVER_ONLY } from "../challenges/access.js";
import type { Command, Control } from "../command.js";
import { suggestLanguages } from "../programs/language-option.js";
import { withLanguage } from "./access.js";
import { addLanguage, updateLanguage } from "./add.js";
import { LANGUAGE_DEFINITION } from "./definition.js";
import { PREVIEW_CONTROLS } from "./preview-controls.js";
import { askToRemove, removeControl } from "./remove.js";
import { loadSheet } from "./sheet.js";
import { sendSource } from "./source.js";

const sourceControl: Control = {
  name: "language-source",
  handle: (context, { argument, caller }) =>
    withLanguage(context, caller, argument, (stored) => sendSource(context, caller, stored)),
};

export const language: Command = {
  name: "language",
  definitions: [LANGUAGE_DEFINITION],
  controls: [...PREVIEW_CONTROLS, removeControl, sourceControl],

  async use(context, interaction, caller): Promise<Answer> {
    if (!isInServer(caller) || !interaction.isChatInputCommand()) return SERVER_ONLY;
    const subcommand = interaction.options.getSubcommand();
    if (subcommand === "add") return addLanguage(context, caller, interaction);
    if (subcommand === "update") return updateLanguage(context, caller, interaction);
    return withLanguage(context, caller, interaction.options.getString("name", true), async (stored) => {
      if (subcommand === "remove") return askToRemove(stored, caller);
      return subcommand === "source"
        ? sendSource(context, caller, stored)
        : plain(await loadSheet(context, stored));
    });
  },

  async suggest(context, { options }, { guildId }) {
    return suggestLanguages(options.getFocused(), (await loadVocabulary(context, guildId)).own);
  },
};
