// The ids of these buttons stay in posted messages, so their format must keep working.

import { type APIButtonComponent, ButtonStyle } from "discord.js";
import { pageWithin } from "../../challenges/boards.js";
import { inRows } from "../../discord/button-rows.js";
import { button, selectRows } from "../../discord/components.js";
import type { Draft, DraftFile } from "../../discord/draft.js";
import { inlineCode, type Markdown, markdown, mention, timestamp } from "../../discord/markdown.js";
import { sourceOfBytes } from "../../interpreters/kit/source-bytes.js";
import { counted } from "../../interpreters/kit/text.js";
import { languageOfId } from "../../interpreters/registry.js";
import { countedBytes } from "../../interpreters/size.js";
import type { ListedProgram } from "../../saved/programs.js";
import type { SavedProgram } from "../../saved/tables.js";
import { describePage, pageButtons } from "../challenges/render/wording.js";
import { languageName } from "../programs/language-option.js";
import { blockOfSource, sourceFile } from "../programs/render-echo.js";

/** A page fits one message even if every character of its descriptions has to be escaped. */
export const LIST_PAGE_SIZE = 7;
/** A longer source would not fit in a message beside its description, so it is attached. */
const LONGEST_SHOWN_SOURCE = { length: 1400, lineCount: 40 };

export function renderList(all: readonly ListedProgram[], pageIndex: number): Draft {
  if (all.length === 0)
    return {
      lines: [markdown`This server has no saved programs yet. Run one, and press **Save** on its answer.`],
    };
  const page = pageWithin(all.length, pageIndex, LIST_PAGE_SIZE);
  const shown = all.slice(page.index * LIST_PAGE_SIZE, (page.index + 1) * LIST_PAGE_SIZE);
  const options = shown.map(({ id, name }) => ({ label: name, value: id }));
  return {
    lines: [markdown`**Saved programs**`, ...shown.map(describeProgram)],
    footer: markdown`${describePage(page, "program")} · \`./play <name>\` runs one`,
    buttons: pageButtons(page, (index) => `saved-list:${index}`),
    moreRows: selectRows("saved-source", "Show a program", options),
    quotesOthers: true,
  };
}

function describeProgram({ name, language, author_id: authorId, description }: ListedProgram): Markdown {
  const title = markdown`${inlineCode(name)} · ${languageName(language)} · ${mention("@", authorId)}`;
  return description === "" ? title : markdown`${title}\n-# ${description}`;
}

export function renderSource(program: SavedProgram, canRemove: boolean): Draft {
  const [source, language] = [sourceOfBytes(program.source), languageOfId(program.language)];
  const block = blockOfSource(source, language, LONGEST_SHOWN_SOURCE);
  return {
    lines: [describeProgram(program), ...(block ? [block] : [])],
    files: block ? [] : [fileOf(program)],
    footer: markdown`${counted(countedBytes(source, language), "byte")} · saved ${timestamp(program.saved_at, "R")}`,
    ...inRows([
      ...playButtons(program),
      ...(canRemove ? [button("Remove", `saved-remove:${program.id}`, ButtonStyle.Danger)] : []),
    ]),
    isSpoiler: program.is_spoiler,
    quotesOthers: true,
  };
}

export function playButtons({ id, language }: SavedProgram): APIButtonComponent[] {
  const takesReplies = !languageOfId(language)?.readsAllInputFirst;
  return [
    button("Play", `play:${id}`, ButtonStyle.Primary),
    ...(takesReplies ? [button("Play together", `play:${id}:open`)] : []),
  ];
}

export function fileOf({ source, language }: SavedProgram): DraftFile {
  return sourceFile("program", source, languageOfId(language));
}
