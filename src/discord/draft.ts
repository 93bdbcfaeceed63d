import {
  type APIActionRowComponent,
  type APIButtonComponent,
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
  /** Shortened to the room that is left, and then attached whole. */
  readonly output?: Buffer;
  /** Dropped, last first, if there is no room for them. */
  readonly asides?: readonly Markdown[];
  /** Always shown whole, so whatever they quote must be bounded. */
  readonly lines: readonly Markdown[];
  readonly footer?: Markdown;
  readonly buttons?: readonly APIButtonComponent[];
}

export interface Payload {
  readonly body: {
    readonly content: string;
    readonly components: APIActionRowComponent<APIButtonComponent>[];
    readonly allowed_mentions: { readonly parse: [] };
    readonly flags: number;
  };
  readonly files: RawFile[];
}

export function toPayload({ output, asides = [], lines, footer, buttons = [] }: Draft): Payload {
  const closing = [...lines.map(({ text }) => text), ...(footer === undefined ? [] : [`-# ${footer.text}`])];
  const kept = asides.map(({ text }) => text);
  const room = (): number => MAX_CONTENT_LENGTH - ["", ...kept, ...closing].join("\n").length;
  while (kept.length > 0 && room() < MIN_OUTPUT_ROOM) kept.pop();
  const shown = output === undefined || output.length === 0 ? undefined : showOutput(output, room());
  return {
    body: {
      content: [...(shown === undefined ? [] : [shown.block.text]), ...kept, ...closing].join("\n"),
      components: buttons.length === 0 ? [] : [{ type: ComponentType.ActionRow, components: [...buttons] }],
      // An edit does not inherit this, so it goes with every request.
      allowed_mentions: { parse: [] },
      flags: MessageFlags.SuppressEmbeds,
    },
    files: output !== undefined && shown?.isExact === false ? [{ name: OUTPUT_FILE_NAME, data: output }] : [],
  };
}
