import type { Database } from "../../db/schema.js";
import { freshId, textField } from "../../discord/components.js";
import { type Markdown, markdown, timestamp } from "../../discord/markdown.js";
import { counted } from "../../interpreters/kit/text.js";
import { perMinute, spend } from "../../queue/rate-windows.js";
import { loadServerSettings, setHiddenWords } from "../../servers/server-settings.js";
import { readWordList } from "../../text/filter/word-list.js";
import { type Answer, openModal, plain, say } from "../answer.js";
import type { Control } from "../command.js";
import { isManager, NOT_A_MANAGER } from "./managers.js";

const CONTROL_NAME = "settings-words";
const FIELD_ID = "words";
/** Preparing the longest list takes some tens of milliseconds, in the process that answers every server. */
export const LIST_EDITS_PER_MINUTE = 10;

export async function openWordsForm(db: Database, guildId: string): Promise<Answer> {
  const field = textField({
    id: FIELD_ID,
    label: "Words and phrases",
    description: "One to a line, or with commas between. cat* also matches catch, and *cat matches wildcat.",
    value: (await loadServerSettings(db, guildId)).hidden_words.join("\n"),
  });
  return openModal({ custom_id: freshId(CONTROL_NAME), title: "Hidden words", components: [field] });
}

export const wordsControl: Control = {
  name: CONTROL_NAME,
  isAlwaysAllowed: true,
  async handle({ db }, { caller, interaction }): Promise<Answer> {
    if (!isManager(caller)) return NOT_A_MANAGER;
    if (!interaction.isModalSubmit()) return openWordsForm(db, caller.guildId);
    const text = interaction.fields.getTextInputValue(FIELD_ID);
    const exhausted = await spend(db, perMinute(caller.guildId, "list-edits", LIST_EDITS_PER_MINUTE));
    if (exhausted !== undefined)
      return handBack(
        text,
        markdown`The list was sent too often. Try again ${timestamp(exhausted.retryAt, "R")}.`,
      );
    const list = readWordList(text);
    if (list.kind === "problem") return handBack(text, markdown`${list.problem}`);
    await setHiddenWords(db, caller.guildId, list.words);
    if (list.words.length === 0) return say`The list is empty, so I hide no words.`;
    return say`The list has ${counted(list.words.length, "word")}. I keep text that has one out of this server's channels, and show it only to its author.`;
  },
};

/** What was typed into a form is gone once it is sent, so a refusal attaches it. */
function handBack(text: string, reason: Markdown): Answer {
  return plain({
    lines: [markdown`${reason} Nothing was changed.`],
    files: text === "" ? [] : [{ name: "words.txt", data: Buffer.from(text) }],
  });
}
