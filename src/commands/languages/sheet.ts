// An own language's sheet is what both `/help` and `/language show` say about it.

import { inRows } from "../../discord/button-rows.js";
import { button, ellipsize } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { inlineCode, joinMarkdown, Markdown, markdown, mention, timestamp } from "../../discord/markdown.js";
import { counted, describeBytes } from "../../interpreters/kit/text.js";
import type { Language } from "../../interpreters/machine.js";
import { ENGINE_NAMES } from "../../interpreters/own/describe.js";
import { readOwnId } from "../../interpreters/own/id.js";
import type { Table } from "../../interpreters/own/interpreter.js";
import type { StoredLanguage } from "../../languages/languages.js";
import { describeTurnedOff, loadVocabulary } from "../../languages/server-vocabulary.js";
import { languageOfVersion, loadUpload } from "../../languages/versions.js";
import { stepLimit } from "../../settings/limits.js";
import { readInterpreter } from "../../uploads/read-interpreter.js";
import type { ChatContext } from "../command.js";
import { languageName } from "../programs/language-option.js";

/** This many of a table's words, each cut to this length, leave room in the message for the longest of the rest. */
const MAX_SHOWN_WORDS = 10;
const MAX_SHOWN_WORD_LENGTH = 30;
/** Anyone may ask for a sheet at any rate, so only a table that is quickly read has its words shown. */
const MAX_READ_TABLE_BYTES = 8 * 2 ** 10;
/** A file's name can be far longer than a line. */
const MAX_SHOWN_FILE_LENGTH = 60;

export async function loadSheet(context: ChatContext, stored: StoredLanguage): Promise<Draft> {
  const { word, version_id: id, description, link } = stored;
  const listed = (await loadVocabulary(context, stored.guild_id)).named(word);
  const language = listed?.id === id ? listed : languageOfVersion(id);
  const { name, cheatSheet, extensions } = language;
  const off = describeTurnedOff(context.limits);
  const names = joinMarkdown([word, ...extensions].map(inlineCode), " · ");
  return {
    // Each of the author's texts has a line to itself, so that a filter hides only the one that matches.
    lines: [
      markdown`**${name}** by ${stored.author_name}`,
      ...(description === null ? [] : [markdown`About: ${description}`]),
      ...(link === null ? [] : [Markdown.trusted(`<${link}>`, link)]),
      ...(await describeInterpreter(context, language, stored)),
      markdown`**Steps.** ${cheatSheet.step}`,
      markdown`**Version ${stored.version_number}** is ${inlineCode(ellipsize(stored.file_name, MAX_SHOWN_FILE_LENGTH))}, ${describeBytes(stored.file_bytes)}. ${mention("@", stored.author_id)} added the language, and it last changed ${timestamp(stored.changed_at, "R")}.`,
      ...(off === undefined ? [] : [markdown`${off}`]),
    ],
    footer: markdown`${names} · up to ${counted(stepLimit(context.limits, language), "step")} · only in this server`,
    ...inRows([
      ...(off === undefined && stored.example !== null ? [button("Example", `example:${word}`)] : []),
      ...(off === undefined ? [button("Write code", `run-form:${word}`)] : []),
      button("Source", `language-source:${word}`),
    ]),
    quotesOthers: true,
  };
}

async function describeInterpreter(
  { db }: ChatContext,
  { id, engine }: Language,
  { settings, file_bytes }: StoredLanguage,
): Promise<Markdown[]> {
  if (engine === undefined) {
    const upload = file_bytes > MAX_READ_TABLE_BYTES ? undefined : await loadUpload(db, id);
    const table = upload && (await readInterpreter(upload));
    const base = languageName(readOwnId(id)?.runsOn ?? "");
    return [
      markdown`Its words stand for ${base}, whose debugger it has.`,
      ...(table?.kind === "table" ? listWords(table) : []),
    ];
  }
  const shown = {
    Entry: settings.entry,
    Arguments: settings.arguments,
    "The program's file": settings.programFile,
  };
  return [
    markdown`Its interpreter is in ${ENGINE_NAMES[engine]}, so it has no debugger.`,
    ...Object.entries(shown).flatMap(([label, value]) =>
      value ? [markdown`- ${label}: ${inlineCode(value)}`] : [],
    ),
  ];
}

function listWords({ words }: Table): Markdown[] {
  const code = (text: string): Markdown => inlineCode(ellipsize(text, MAX_SHOWN_WORD_LENGTH));
  const shown = [...words]
    .slice(0, MAX_SHOWN_WORDS)
    .map(([word, meaning]) => markdown`- ${code(word)} is ${code(meaning)}`);
  return [
    ...shown,
    ...(words.size > shown.length
      ? [markdown`- and ${words.size - shown.length} more, which **Source** has`]
      : []),
  ];
}
