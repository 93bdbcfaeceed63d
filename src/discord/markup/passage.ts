// This is the first step in reading any message: it tells what the sender saw from the markup around it. The
// parser that the playground draws with does not fit. It gives no positions, trims code, and can take seconds.
import { FENCE } from "../markdown.js";
import { type Closing, type CodeRange, findCode, type Range } from "./find-code.js";
import { findMarks, type Mark } from "./find-marks.js";

/** Text that a person gave, and whether they hid it as a spoiler. */
export interface Given {
  readonly text: string;
  readonly isSpoiler: boolean;
}

/** The text of code is all that stands between its backticks, with any tag. Only a quote's signs are taken out. */
export interface Code extends Given {
  readonly kind: CodeRange["kind"];
  readonly before: Passage;
  readonly after: Passage;
}

interface Markup {
  readonly text: string;
  readonly closing: Closing;
  readonly code: readonly CodeRange[];
  readonly marks: readonly Mark[];
  /** The signs of all the marks, in order. */
  readonly signs: readonly Range[];
}

const EDGE = /[\s|*_~\p{DI}]/u;
/** All of Discord's marks, one inside the other, take fewer characters than this. */
const MAX_EDGE_LENGTH = 64;
/** Bars are operators only between two operands, and these characters neither end nor start one. */
const ENDS_NO_OPERAND = /^[\s([{<:=,;\p{DI}]$/u;
const STARTS_NO_OPERAND = /^[\s)\]}>:=,;.?\p{DI}]$/u;
/** Other markup may stand around a spoiler, as in `**||42||**`. */
const OTHER_SIGNS = /^[*_~.!?]{2}$/;
const OPENING_FENCE = /\s```\w*\r?\n/;
/** A quoted line that is empty may have lost its space. */
const QUOTED_LINE = /^ *(?:> |>?\r?$)/;

/** A passage is a part of a message. It knows the markup of the whole, since a mark can begin outside the part. */
export class Passage {
  private shownText: string | undefined;

  private constructor(
    private readonly markup: Markup,
    private readonly range: Range,
  ) {}

  /** `lead` is whatever comes before `text` in its message, such as a command's name. */
  static of(text: string, lead = "", closing: Closing = "first"): Passage {
    const whole = lead + text;
    const range = { start: lead.length, end: whole.length };
    const code = [
      ...findCode(whole, { start: 0, end: lead.length }, "first"),
      ...findCode(whole, range, closing),
    ];
    const marks = findMarks(whole, code);
    return new Passage({ text: whole, closing, code, marks, signs: signsOf(marks) }, range);
  }

  get raw(): string {
    return this.slice(this.range);
  }

  /** Gives the text as Discord shows it, except that code keeps its backticks. */
  shown(): string {
    this.shownText ??= this.without(this.markup.signs);
    return this.shownText;
  }

  /** Gives the part that follows the first `length` characters of `shown()`. */
  after(length: number): Passage {
    let left = length;
    for (const { start, end } of this.rangesBetween(this.markup.signs)) {
      if (left <= end - start)
        return this.part(length === 0 ? this.range.start : start + left, this.range.end);
      left -= end - start;
    }
    return this.part(this.range.end, this.range.end);
  }

  /** Gives the first code block, or with no fence at all, the first inline code. */
  firstCode(): Code | undefined {
    return this.first("block") ?? (this.hasFence() ? undefined : this.first("inline"));
  }

  /** Where backticks may be code, they count as a fence only with at most a tag after them on their line. */
  hasFence(): boolean {
    return this.markup.closing === "first" ? this.raw.includes(FENCE) : OPENING_FENCE.test(this.raw);
  }

  first(kind: CodeRange["kind"]): Code | undefined {
    const code = this.markup.code.find((each) => each.kind === kind && contains(this.range, each));
    if (code === undefined) return undefined;
    const around = this.markup.marks.filter((mark) => contains(mark, code));
    const text = this.slice(code.inside);
    return {
      kind,
      text: around.some((mark) => mark.kind === "quoted_line") ? unquoted(text) : text,
      isSpoiler: around.some((mark) => mark.kind === "spoiler"),
      before: this.part(this.range.start, code.start),
      after: this.part(code.end, this.range.end),
    };
  }

  /** Gives the passage's code if nothing else is shown. */
  onlyCode(): Code | undefined {
    const code = this.firstCode();
    return code?.before.isBlank() && code.after.isBlank() ? code : undefined;
  }

  isBlank(): boolean {
    return this.shown().trim() === "";
  }

  /** Whether the next character that is shown stands under one of these marks. */
  startsUnder(...kinds: Mark["kind"][]): boolean {
    const shown = this.shown();
    const { start } = this.after(shown.length - shown.trimStart().length + 1).range;
    return this.marksOf(...kinds).some((mark) => mark.start < start && start <= mark.end);
  }

  isAllQuoted(): boolean {
    const quotes = this.marksOf("quoted_line", "quoted_rest");
    return quotes.length > 0 && this.without(inOrder([...quotes, ...this.markup.signs])).trim() === "";
  }

  /**
   * Gives the text as a program should get it. Discord takes the stars of `2*3*4` for italics, but they are data, so
   * only the signs that cannot be data are left out. The inside of `code` keeps its backslashes and invisible marks.
   */
  literal(as: "code" | "input"): Given {
    const core = this.core();
    const isAtEdge = ({ end }: Range): boolean => end <= core.start || end > core.end;
    const spoilers = this.marksOf("spoiler").filter(
      (mark) => !this.isTally(mark) && (contains(mark, core) || this.hidesWords(mark)),
    );
    const text = this.without(
      signsOf([
        ...spoilers,
        ...this.marksOf("invisible").filter((mark) => as === "input" || isAtEdge(mark)),
        // These began earlier, as bold around a whole command does.
        ...this.marksOf("emphasis", "strike").filter(
          (mark) => mark.start < this.range.start && isAtEdge(mark),
        ),
        ...(this.isAllQuoted() ? this.marksOf("quoted_line", "quoted_rest") : []),
        ...(as === "input" ? this.marksOf("escape") : []),
      ]),
    );
    return { text, isSpoiler: spoilers.length > 0 };
  }

  /** The bars of `a || b || c` and of `a||b||c` are operators. */
  private hidesWords(spoiler: Mark): boolean {
    if (!contains(this.range, spoiler)) return true;
    const { text } = this.markup;
    const inside = text.slice(spoiler.start + 2, spoiler.end - 2);
    const before = spoiler.start > this.range.start ? text.charAt(spoiler.start - 1) : "";
    const after = text.charAt(spoiler.end);
    if ([before, after].some((neighbour) => neighbour === "" || neighbour === "\n")) return true;
    const standsApart =
      ENDS_NO_OPERAND.test(before) || STARTS_NO_OPERAND.test(after) || OTHER_SIGNS.test(before + after);
    return inside === inside.trim() && standsApart;
  }

  /** A row of bars, such as a number in unary, hides nothing. */
  private isTally(spoiler: Mark): boolean {
    return !/[^|\s]/.test(this.slice(spoiler));
  }

  /** Gives the passage without the white space and the possible signs at its edges. */
  private core(): Range {
    const { text } = this.markup;
    let { start, end } = this.range;
    const limit = { start: start + MAX_EDGE_LENGTH, end: end - MAX_EDGE_LENGTH };
    while (start < Math.min(end, limit.start) && EDGE.test(text.charAt(start))) start++;
    while (end > Math.max(start, limit.end) && EDGE.test(text.charAt(end - 1))) end--;
    return { start, end };
  }

  private marksOf(...kinds: Mark["kind"][]): Mark[] {
    const { start, end } = this.range;
    return this.markup.marks.filter(
      (mark) => kinds.includes(mark.kind) && mark.start < end && start < mark.end,
    );
  }

  private without(holes: readonly Range[]): string {
    return this.rangesBetween(holes)
      .map((range) => this.slice(range))
      .join("");
  }

  /** Gives the parts of the passage that lie in none of `holes`, which must be in order. */
  private rangesBetween(holes: readonly Range[]): Range[] {
    const { end } = this.range;
    let { start } = this.range;
    const ranges: Range[] = [];
    for (const hole of holes) {
      if (hole.start >= end) break;
      if (start < hole.start) ranges.push({ start, end: hole.start });
      start = Math.max(start, hole.end);
    }
    if (start < end) ranges.push({ start, end });
    return ranges;
  }

  private part(start: number, end: number): Passage {
    return new Passage(this.markup, { start, end });
  }

  private slice({ start, end }: Range): string {
    return this.markup.text.slice(start, end);
  }
}

/** Code that starts on a quoted line is quoted only if all its lines are. Otherwise each `>` is a part of the code. */
export function unquoted(code: string): string {
  const [first = "", ...rest] = code.split("\n");
  if (!/^ *> /.test(rest.at(-1) ?? "") || !rest.every((line) => QUOTED_LINE.test(line))) return code;
  return [first, ...rest.map((line) => line.replace(/^ *> ?/, ""))].join("\n");
}

function signsOf(marks: readonly Mark[]): Range[] {
  return inOrder(marks.flatMap(({ signs }) => signs));
}

function inOrder(ranges: Range[]): Range[] {
  return ranges.sort((left, right) => left.start - right.start);
}

function contains(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
