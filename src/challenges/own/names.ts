// An own language has three names in a challenge. A program has a version's id, such as `Moo@python.5f1c…`. All the
// versions share one board, `Moo@`, which is also how `languages` lists them. People type the word `moo`.

import { type RawBuilder, sql } from "kysely";
import { isOwnId, MAX_NAME_LENGTH } from "../../interpreters/own/id.js";
import { findLanguage } from "../../interpreters/registry.js";
import { wordFor } from "../../languages/vocabulary.js";
import type { Definition, Program, Rules } from "../shapes.js";

const PROGRAM_FIELDS = ["generator", "reference", "checker"] as const;
const OWN_BOARD = new RegExp(`^[^@:\\s]{1,${MAX_NAME_LENGTH}}@$`, "u");

/** A built-in language's board is its id. */
export function boardOf(languageId: string): string {
  return isOwnId(languageId) ? `${nameIn(languageId)}@` : languageId;
}

/** Does in SQL what `boardOf` does. */
export function boardColumn(column: string): RawBuilder<string> {
  return sql`regexp_replace(${sql.ref(column)}, '@.*', '@')`;
}

export function isOwnBoard(text: string): boolean {
  return OWN_BOARD.test(text);
}

export function nameOfBoard(board: string): string {
  return findLanguage(board)?.name ?? nameIn(board);
}

function nameIn(boardOrId: string): string {
  return boardOrId.split("@")[0] ?? "";
}

export function wordOf(boardOrId: string): string {
  return wordFor({ id: boardOrId, name: nameIn(boardOrId) });
}

export function takesLanguage({ languages }: Pick<Rules, "languages">, languageId: string): boolean {
  return languages.length === 0 || languages.includes(boardOf(languageId));
}

/** Lists the versions of own languages in which a host's programs are written. */
export function versionsIn(definition: Definition): string[] {
  return PROGRAM_FIELDS.flatMap((field) => definition[field]?.language ?? []).filter(isOwnId);
}

/** Gives the definition with `rename` applied to the language of each of the host's programs. */
export function renamePrograms(definition: Definition, rename: (languageId: string) => string): Definition {
  const programs = PROGRAM_FIELDS.flatMap((field) => {
    const program: Program | undefined = definition[field];
    return program === undefined ? [] : [[field, { ...program, language: rename(program.language) }]];
  });
  return { ...definition, ...Object.fromEntries(programs) };
}

/** Gives the definition as a host would write it, with a word for each language. */
export function inWords(definition: Definition, word: (boardOrId: string) => string = wordOf): Definition {
  return { ...renamePrograms(definition, word), languages: definition.languages.map(word) };
}
