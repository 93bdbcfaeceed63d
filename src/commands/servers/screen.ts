// A server's filter is applied here to every message on its way out. AutoMod is reported to pass over bots.
import { createHash } from "node:crypto";
import { type APIComponentInMessageActionRow, ComponentType } from "discord.js";
import type { Database } from "../../db/schema.js";
import { button } from "../../discord/components.js";
import { type Draft, type DraftFile, fitContent, toPayload } from "../../discord/draft.js";
import { type Markdown, markdown } from "../../discord/markdown.js";
import type { Surroundings } from "../../discord/outbox.js";
import { LANGUAGES } from "../../interpreters/registry.js";
import { perMinute, spend } from "../../queue/rate-windows.js";
import { recallServerSettings } from "../../servers/server-settings.js";
import { type Filter, filterOf } from "../../text/filter/filter.js";

/** Reading this much costs about as much as the run that wrote it, so the limits on runs are enough for it. */
export const MAX_SHORT_FILE_BYTES = 16 * 1024;
/** The longest files take about a tenth of a second each. Past this many in a server, they are hidden unread. */
export const LONG_FILES_PER_MINUTE = 10;
/** A message that has waited for a rate limit is screened again, and its long file must not count twice. */
const VERDICT_LIFE_MS = 60_000;
/** Discord allows this many buttons in a row. */
const MAX_ROW_BUTTONS = 5;

const HIDDEN_LABEL = "(hidden)";
const HIDDEN = markdown`*(hidden)*`;
const MATCHED = markdown`This server's filter hid part of this.`;
const UNREAD = markdown`This server's filter is too busy to read a long file.`;

const LANGUAGE_NAMES = new Set(LANGUAGES.flatMap(({ id, name }) => [id, name]));

/** Whether each long file that a filter has lately read matched, by the file's hash. */
const verdictsByFilter = new WeakMap<Filter, Map<string, boolean>>();

export function screenFor(db: Database): Surroundings["screen"] {
  return async (draft, place) => {
    const guildId = draft.guildId ?? place.guildId;
    // A draft that quotes nobody needs no settings, so an apology goes out even while the database is away.
    if (guildId === undefined || (draft.isPrivate && !draft.quotesOthers) || !quotesAnyone(draft))
      return draft;
    const server = await recallServerSettings(db, guildId);
    const filter = filterOf(server.hidden_words, server.hides_invites);
    if (filter === undefined) return draft;
    const mayReadLongFile = async (): Promise<boolean> =>
      (await spend(db, perMinute(guildId, "long-files", LONG_FILES_PER_MINUTE))) === undefined;
    return new Screening(filter, mayReadLongFile).apply(draft);
  };
}

function quotesAnyone({ heading = [], asides = [], lines, footer, output, files, moreRows }: Draft): boolean {
  const hasQuote = [...heading, ...asides, ...lines, footer].some((part) => part?.quoted);
  return hasQuote || [output, files, moreRows].some((parts) => parts?.length);
}

/** Takes the matching parts out of one draft. The rest stays, so a prompt still asks and its buttons still work. */
class Screening {
  private reason: Markdown | undefined;

  constructor(
    private readonly filter: Filter,
    private readonly mayReadLongFile: () => Promise<boolean>,
  ) {}

  async apply(draft: Draft): Promise<Draft> {
    const { heading = [], asides = [], lines, footer, files = [], moreRows = [] } = draft;
    const keptFiles: DraftFile[] = [];
    for (const file of files) if (!(await this.hidesFile(file))) keptFiles.push(file);
    const screened = {
      ...draft,
      heading: await this.screenLines(heading),
      asides: await this.screenLines(asides),
      lines: await this.screenLines(lines),
      footer: footer && (await this.screenLines([footer]))[0],
      files: keptFiles,
      moreRows: await Promise.all(
        moreRows.map((row) => Promise.all(row.map((each) => this.screenMenu(each)))),
      ),
    };
    // The output comes last, because hiding a line leaves room to show more of it.
    const rest = (await this.hidesOutput(screened))
      ? { ...screened, heading: [...screened.heading, HIDDEN], output: undefined }
      : screened;
    return this.reason === undefined ? draft : explained(rest, this.reason);
  }

  /** Shortening can make a word out of a longer one, so both what is shown and what is attached are read. */
  private async hidesOutput(draft: Draft): Promise<boolean> {
    if (await this.filter(fitContent(draft).shown?.block.quoted ?? "")) return this.hide(MATCHED);
    const [attached] = toPayload({ ...draft, files: [] }).files;
    return attached !== undefined && this.hidesFile(attached);
  }

  private async hidesFile({ data: fileData, contentType, quoted = "" }: DraftFile): Promise<boolean> {
    // A picture's bytes would spell a short word by chance, so the text that it shows is read instead.
    const data = contentType?.startsWith("image/") ? quoted : fileData;
    const bytes = data instanceof Uint8Array ? Buffer.from(data) : Buffer.from(String(data));
    if (bytes.length > MAX_SHORT_FILE_BYTES) return this.hidesLongFile(bytes);
    return (await this.filter(bytes.toString())) && this.hide(MATCHED);
  }

  private async hidesLongFile(bytes: Buffer): Promise<boolean> {
    const verdicts = verdictsByFilter.get(this.filter) ?? new Map<string, boolean>();
    verdictsByFilter.set(this.filter, verdicts);
    const hash = createHash("sha256").update(bytes).digest("base64");
    let isMatch = verdicts.get(hash);
    if (isMatch === undefined) {
      if (!(await this.mayReadLongFile())) return this.hide(UNREAD);
      isMatch = await this.filter(bytes.toString());
      verdicts.set(hash, isMatch);
      setTimeout(() => verdicts.delete(hash), VERDICT_LIFE_MS).unref();
    }
    return isMatch && this.hide(MATCHED);
  }

  private screenLines(lines: readonly Markdown[]): Promise<Markdown[]> {
    return Promise.all(lines.map(async (line) => ((await this.hidesText(line.quoted)) ? HIDDEN : line)));
  }

  private async screenMenu(
    component: APIComponentInMessageActionRow,
  ): Promise<APIComponentInMessageActionRow> {
    if (component.type !== ComponentType.StringSelect) return component;
    const options = component.options.map(async (option) =>
      (await this.hidesText(option.label)) ? { ...option, label: HIDDEN_LABEL } : option,
    );
    return { ...component, options: await Promise.all(options) };
  }

  /** The bot names a language in most messages, and many lists match "brainfuck", so those names are passed over. */
  private async hidesText(text: string): Promise<boolean> {
    if (!(await this.filter(text))) return false;
    let rest = text;
    for (const name of LANGUAGE_NAMES)
      if (rest.includes(name) && (await this.filter(name))) rest = rest.replaceAll(name, " ");
    return (await this.filter(rest)) && this.hide(MATCHED);
  }

  private hide(reason: Markdown): true {
    this.reason ??= reason;
    return true;
  }
}

function explained(draft: Draft, reason: Markdown): Draft {
  const { revealId, buttons = [], moreRows = [] } = draft;
  if (revealId === undefined) return { ...draft, note: markdown`*${reason}*` };
  const show = button("Show", revealId);
  return {
    ...draft,
    note: markdown`*${reason} Its author can press Show.*`,
    ...(buttons.length < MAX_ROW_BUTTONS
      ? { buttons: [show, ...buttons] }
      : { moreRows: [[show], ...moreRows] }),
  };
}
