import { button } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { inlineCode, type Markdown, markdown } from "../../discord/markdown.js";
import type { Notes } from "../../runs/notes.js";
import { languageButtonId, type Subject } from "./ask-language.js";
import { languageName } from "./language-option.js";
import { ATTACHED } from "./read-program.js";

type Rows = Pick<Draft, "buttons" | "moreRows">;

/** Discord allows five rows, and a draft's `buttons` are the first. */
const MAX_MORE_ROWS = 4;

const WHICH_RAN: Readonly<Record<NonNullable<Notes["ran"]>, Markdown>> = {
  own: markdown`-# This ran the code in your own message, not the block that you replied to.`,
  quoted: markdown`-# This ran the code in the message that you replied to, not the text after your command.`,
};

/** Words what the bot made of a message, where its sender could have expected something else. */
export function renderNotes(notes: Notes | null): Markdown[] {
  const { hiddenLine, hiddenInputLine, ran, savedName } = notes ?? {};
  return [
    savedName && markdown`-# Playing ${inlineCode(savedName)}`,
    ran && WHICH_RAN[ran],
    hiddenLine &&
      markdown`-# Discord hides the block's first line, ${inlineCode(hiddenLine)}, but it ran as code.`,
    hiddenInputLine &&
      markdown`-# Discord hides the input's first line, ${inlineCode(hiddenInputLine)}, but the program got it.`,
  ].filter((line) => typeof line === "object");
}

/** Offers the language that the command's first word names, or its attached interpreter, if something overruled it. */
export function withOverruledLanguage(rows: Rows, notes: Notes | null, subject: Subject): Rows {
  const { overruledLanguageId: id, mayHaveInterpreter } = notes ?? {};
  const { moreRows = [] } = rows;
  const offer = id
    ? button(`Read as ${languageName(id)}`, languageButtonId(subject, id))
    : mayHaveInterpreter && button("Use the attached interpreter", languageButtonId(subject, ATTACHED));
  return offer && moreRows.length < MAX_MORE_ROWS ? { ...rows, moreRows: [...moreRows, [offer]] } : rows;
}
