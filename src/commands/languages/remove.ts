import { ButtonStyle } from "discord.js";
import type { Caller } from "../../caller.js";
import { button } from "../../discord/components.js";
import { markdown } from "../../discord/markdown.js";
import { removeLanguage, type StoredLanguage } from "../../languages/languages.js";
import { type Answer, plain, say, show } from "../answer.js";
import type { Control } from "../command.js";
import { languageName } from "../programs/language-option.js";
import { mayChange, NOT_YOURS, withLanguage } from "./access.js";

export function askToRemove(stored: StoredLanguage, caller: Caller): Answer {
  if (!mayChange(stored, caller)) return NOT_YOURS;
  return plain({
    lines: [
      markdown`This removes **${languageName(stored.version_id)}** from the server. **It cannot be undone**, so take its **Source** first if you have no copy.`,
      markdown`Runs that have begun, entries and challenges keep the version that they have.`,
    ],
    buttons: [
      button("Remove it", `language-remove:${stored.word}`, ButtonStyle.Danger),
      button("Source", `language-source:${stored.word}`),
    ],
  });
}

export const removeControl: Control = {
  name: "language-remove",
  whenSlow: "update",
  handle: (context, { argument, caller }) =>
    withLanguage(context, caller, argument, async (stored) => {
      if (!mayChange(stored, caller)) return NOT_YOURS;
      await removeLanguage(context.db, stored);
      return show(say`**Removed.** This server no longer has ${languageName(stored.version_id)}.`, "update");
    }),
};
