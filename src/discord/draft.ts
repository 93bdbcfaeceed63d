import {
  type APIActionRowComponent,
  type APIButtonComponent,
  type APIComponentInMessageActionRow,
  ComponentType,
  MessageFlags,
  type RawFile,
} from "discord.js";
import type { Markdown } from "./markdown.js";
import { showOutput } from "./output-block.js";

/** Discord's limit on a bot's message. */
export const MAX_CONTENT_LENGTH = 2000;
/** Asides give way before the output gets less room than this. */
const MIN_OUTPUT_ROOM = 400;
const OUTPUT_FILE_NAME = "output.txt";

/** A message before it is fitted to Discord's limits, in the order it is shown. */
export interface Draft {
  /** Always shown whole, like `lines`. */
  readonly heading?: readonly Markdown[];
  /** Shortened to the room that is left, and then attached whole. */
  readonly output?: Buffer;
  /** Output that is still growing is not worth an upload at every update. */
  readonly isOutputPartial?: boolean;
  /** Dropped, last first, if there is no room for them. */
  readonly asides?: readonly Markdown[];
  /** Always shown whole, so whatever they quote must be bounded. */
  readonly lines: readonly Markdown[];
  /** The outbox's reason for sending less. It is left out if the rest leaves no room. */
  readonly note?: Markdown;
  readonly footer?: Markdown;
  /** The first row of components. */
  readonly buttons?: readonly APIButtonComponent[];
  readonly moreRows?: readonly (readonly APIComponentInMessageActionRow[])[];
  readonly files?: readonly RawFile[];
}

export interface Payload {
  readonly body: {
    readonly content: string;
    readonly components: APIActionRowComponent<APIComponentInMessageActionRow>[];
    readonly allowed_mentions: { readonly parse: [] };
    readonly flags: number;
  };
  readonly files: RawFile[];
}

export function toPayload(draft: Draft): Payload {
  const { heading = [], output, asides = [], lines, footer, buttons = [], moreRows = [], files = [] } = draft;
  const opening = heading.map(({ text }) => text);
  const closing = [...lines.map(({ text }) => text), ...(footer === undefined ? [] : [`-# ${footer.text}`])];
  if (draft.note && [...opening, ...closing, draft.note.text].join("\n").length <= MAX_CONTENT_LENGTH)
    closing.splice(lines.length, 0, draft.note.text);
  const kept = asides.map(({ text }) => text);
  const room = (): number => MAX_CONTENT_LENGTH - [...opening, "", ...kept, ...closing].join("\n").length;
  while (kept.length > 0 && room() < MIN_OUTPUT_ROOM) kept.pop();
  const shown = output === undefined || output.length === 0 ? undefined : showOutput(output, room());
  const needsFile = output !== undefined && shown?.isExact === false && !draft.isOutputPartial;
  return {
    body: {
      content: [...opening, ...(shown === undefined ? [] : [shown.block.text]), ...kept, ...closing].join(
        "\n",
      ),
      components: [buttons, ...moreRows]
        .filter((row) => row.length > 0)
        .map((row) => ({ type: ComponentType.ActionRow, components: [...row] })),
      // An edit does not inherit this, so it goes with every request.
      allowed_mentions: { parse: [] },
      flags: MessageFlags.SuppressEmbeds,
    },
    files: [...(needsFile ? [{ name: OUTPUT_FILE_NAME, data: output }] : []), ...files],
  };
}
