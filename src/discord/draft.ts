import {
  type APIActionRowComponent,
  type APIButtonComponent,
  type APIComponentInMessageActionRow,
  ComponentType,
  MessageFlags,
  type RawFile,
} from "discord.js";
import type { Markdown } from "./markdown.js";
import { type Extent, type OutputBlock, showOutput } from "./output-block.js";
import { hideFile, hideOutput, hideQuotes } from "./spoiler.js";

export { MAX_SHOWN_LINES } from "./output-block.js";

/** Discord allows a bot's message this many characters. */
export const MAX_CONTENT_LENGTH = 2000;
/** Asides are dropped when they would leave the output less room than this. */
const MIN_OUTPUT_ROOM = 400;
const OUTPUT_FILE_NAME = "output.txt";

export interface DraftFile extends RawFile {
  /** A picture's alt text. */
  readonly description?: string;
  /** The text that people and programs have put into a picture, which a server's filter reads in its place. */
  readonly quoted?: string;
}

/**
 * A draft is a message before it is fitted to Discord's limits. Its parts are in the order in which they are shown.
 */
export interface Draft {
  /** The heading is always shown whole, as the lines are. */
  readonly heading?: readonly Markdown[];
  /** Output that does not fit the remaining room is shortened, and also attached whole. */
  readonly output?: Buffer;
  /** Partial output is never attached, because it is not worth an upload at every update. */
  readonly isOutputPartial?: boolean;
  /** The program did not end this output itself, so only a few rows are shown even if there is room for more. */
  readonly isOutputRunaway?: boolean;
  /** Asides are dropped, last first, if there is no room for them. */
  readonly asides?: readonly Markdown[];
  /** The lines are always shown whole, so any text that they quote must have a limit on its length. */
  readonly lines: readonly Markdown[];
  /** The outbox gives its reason for sending less here. The note is left out if there is no room for it. */
  readonly note?: Markdown;
  readonly footer?: Markdown;
  /** The buttons make the first row of components. */
  readonly buttons?: readonly APIButtonComponent[];
  readonly moreRows?: readonly (readonly APIComponentInMessageActionRow[])[];
  readonly files?: readonly DraftFile[];
  /** The server whose filter applies. A stored row gives it, because the sender may not know the row's channel. */
  readonly guildId?: string | null;
  /** Only the person who asked will see the message, so a server's filter leaves their own text in it. */
  readonly isPrivate?: boolean;
  /** The draft may quote someone other than its reader, so a server's filter applies even in private. */
  readonly quotesOthers?: boolean;
  /** The id of a button that shows the whole draft to its author alone. It is added if a filter hides something. */
  readonly revealId?: string;
  /** The output, the files and every line that quotes someone are hidden as spoilers. The footer never is. */
  readonly isSpoiler?: boolean | undefined;
}

export interface Payload {
  readonly body: {
    readonly content: string;
    readonly components: APIActionRowComponent<APIComponentInMessageActionRow>[];
    readonly allowed_mentions: { readonly parse: [] };
    readonly flags: number;
  };
  readonly files: DraftFile[];
}

export function toPayload(draft: Draft): Payload {
  const { output, buttons = [], moreRows = [], files = [] } = draft;
  const { content, shown } = fitContent(draft);
  const needsFile = output !== undefined && shown?.isExact === false && !draft.isOutputPartial;
  const attached = [...(needsFile ? [{ name: OUTPUT_FILE_NAME, data: output }] : []), ...files];
  return {
    body: {
      content,
      components: [buttons, ...moreRows]
        .filter((row) => row.length > 0)
        .map((row) => ({ type: ComponentType.ActionRow, components: [...row] })),
      // An edit does not inherit the message's allowed mentions, so every request says that there are none.
      allowed_mentions: { parse: [] },
      flags: MessageFlags.SuppressEmbeds,
    },
    files: draft.isSpoiler ? attached.map(hideFile) : attached,
  };
}

/** Gives a message's text, and the block within it that shows the output. */
export function fitContent(draft: Draft): { content: string; shown: OutputBlock | undefined } {
  const { heading = [], output, asides = [], lines, footer } = draft;
  const textOf = (part: Markdown): string => (draft.isSpoiler ? hideQuotes(part) : part).text;
  const opening = heading.map(textOf);
  const closing = [...lines.map(textOf), ...(footer === undefined ? [] : [`-# ${footer.text}`])];
  if (draft.note && [...opening, ...closing, draft.note.text].join("\n").length <= MAX_CONTENT_LENGTH)
    closing.splice(lines.length, 0, draft.note.text);
  const kept = asides.map(textOf);
  const room = (): number => MAX_CONTENT_LENGTH - [...opening, "", ...kept, ...closing].join("\n").length;
  while (kept.length > 0 && room() < MIN_OUTPUT_ROOM) kept.pop();
  const show = draft.isSpoiler ? hideOutput : showOutput;
  const shown =
    output === undefined || output.length === 0 ? undefined : show(output, room(), extentOf(draft));
  const block = shown === undefined ? [] : [shown.block.text];
  return { content: [...opening, ...block, ...kept, ...closing].join("\n"), shown };
}

/** Whether a draft's other parts would push out an aside, or leave its output too little room. */
export function isCrowded(draft: Draft): boolean {
  const { output: _, asides = [], ...rest } = draft;
  const { content } = fitContent({ ...rest, lines: [...asides, ...rest.lines] });
  return MAX_CONTENT_LENGTH - content.length <= MIN_OUTPUT_ROOM;
}

/** When the rest of a long output is in the file, the message needs to show only how it starts and ends. */
function extentOf({ isOutputRunaway, isOutputPartial }: Draft): Extent {
  if (isOutputRunaway) return "brief";
  return isOutputPartial ? "most" : "whole_or_brief";
}
