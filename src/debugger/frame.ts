import type { Execution } from "../interpreters/execution.js";
import type { Diagnostic, Failure, Location } from "../interpreters/kit/diagnostic.js";
import type { Point } from "../interpreters/kit/plane.js";
import { withoutRawBytes } from "../interpreters/kit/source-bytes.js";
import type { Listing, View } from "../interpreters/kit/view.js";
import type { Halt } from "../interpreters/machine.js";
import type { Picture } from "../pictures/describe.js";
import { wayFrom } from "../pictures/scene.js";
import { type ComparedPanel, comparePanels } from "./compare-panels.js";

/** A frame keeps this much of each line. A terminal shows all of it, and chat what fits a phone. */
export const CODE_COLUMNS = 44;
export const CODE_LINES = 11;
/** This is more output than a message has room for. */
const OUTPUT_TAIL_BYTES = 512;

/** A position marks the characters of the source that one step executes. */
export interface Position {
  readonly line: number;
  readonly column: number;
  readonly width: number;
}

export interface CodeLine {
  readonly line: number;
  /** The text starts at the frame's `firstColumn`, and ends in an ellipsis if the line goes on. */
  readonly text: string;
  readonly isChanged: boolean;
}

/** A frame is what the debugger shows after a step. It depends only on program and step, and is stored as JSON. */
export interface Frame {
  readonly step: number;
  /** The position is that of the next step, or of the step that failed. */
  readonly position?: Position | undefined;
  readonly code: readonly CodeLine[];
  readonly firstColumn: number;
  readonly firstLineLabel: number;
  /** In a grid, every character has its place, so no row of marks may come between the lines. */
  readonly isGrid?: boolean;
  readonly panels: readonly ComparedPanel[];
  /** The end of the output is split into what came before this step and what this step wrote. */
  readonly output: { readonly earlier: string; readonly latest: string; readonly totalBytes: number };
  /** Only the latest warning is kept. */
  readonly warning?: Diagnostic | undefined;
  readonly ending?: Halt | Failure | undefined;
  /** An obstacle is the failure, or the lack of input, that the next step will run into. */
  readonly obstacle?: Failure | { readonly kind: "needs_input" } | undefined;
  /** If the program is shown as a picture, these are its words. The session has its bytes. */
  readonly picture?: Omit<Picture, "bytes"> | undefined;
}

/** An observation is an execution's state at one moment. A frame compares the observations before and after a step. */
export interface Observation {
  readonly step: number;
  readonly view: View;
  readonly isGrid?: boolean;
  readonly location: Location | undefined;
  /** Where a two-dimensional program's next step starts, and what it glides over. */
  readonly way: readonly Point[];
  readonly outputTail: Uint8Array;
  readonly outputBytes: number;
  readonly warning: Diagnostic | undefined;
}

export function extendTail(tail: Uint8Array, written: Uint8Array): Uint8Array {
  return Uint8Array.from(Buffer.concat([tail, written]).subarray(-OUTPUT_TAIL_BYTES));
}

export function observe(execution: Execution, outputTail: Uint8Array): Observation {
  const { output, warnings } = execution.host;
  const plane = execution.plane();
  return {
    step: execution.steps,
    view: execution.inspect(),
    isGrid: plane !== undefined,
    location: execution.locate(),
    way: plane === undefined ? [] : wayFrom(plane),
    outputTail,
    outputBytes: output.writtenBytes,
    warning: warnings.at(-1),
  };
}

export function positionOf({ line, column, excerpt = "" }: Partial<Location> = {}): Position | undefined {
  const width = excerpt.slice(excerpt.lastIndexOf("\n") + 1).trim().length;
  return line === undefined || column === undefined ? undefined : { line, column, width };
}

export function sourceListing(source: string): Listing {
  return { firstLine: 1, lines: withoutRawBytes(source).replace(/\n$/, "").split("\n") };
}

export function frameOf(
  source: Listing,
  before: Observation | undefined,
  now: Observation,
  { ending, obstacle }: Pick<Frame, "ending" | "obstacle">,
): Frame {
  const failedAt = ending?.kind === "failed" ? positionOf(ending.diagnostic) : undefined;
  const position = ending?.kind === "halted" ? undefined : (failedAt ?? positionOf(now.location));
  const centre = position ?? positionOf(before?.location);
  return {
    step: now.step,
    position,
    ...cropCode(now.view.listing ?? source, before?.view.listing, centre),
    firstLineLabel: now.view.firstLineLabel ?? 1,
    ...(now.isGrid && { isGrid: true }),
    panels: comparePanels(before?.view.panels, now.view.panels),
    output: splitOutput(now, now.outputBytes - (before?.outputBytes ?? 0)),
    warning: now.warning,
    ending,
    obstacle,
  };
}

function cropCode(
  listing: Listing,
  earlier: Listing | undefined,
  { line, column }: Omit<Position, "width"> = { line: 1, column: 1 },
): Pick<Frame, "code" | "firstColumn"> {
  const { firstLine, lines, firstColumn: listedColumn = 1 } = listing;
  const start = Math.max(0, Math.min(line - firstLine - (CODE_LINES >> 1), lines.length - CODE_LINES));
  // The code scrolls by half a width at a time, so that it mostly stands still while the position crosses it.
  const half = CODE_COLUMNS / 2;
  const isLineShort =
    listedColumn + (lines[line - firstLine]?.length ?? 0) <= CODE_COLUMNS + 1 && column <= CODE_COLUMNS;
  const scrolled = isLineShort && column >= 1 ? 1 : Math.floor((column - 1 - half / 2) / half) * half + 1;
  const firstColumn = Math.max(listedColumn, scrolled);
  const skipped = firstColumn - listedColumn;
  const comparable = (earlier?.firstColumn ?? 1) === listedColumn ? earlier : undefined;
  const code = lines.slice(start, start + CODE_LINES).map((whole, offset) => {
    const number = firstLine + start + offset;
    const characters = Array.from(whole.slice(0, 2 * (skipped + CODE_COLUMNS + 1))).slice(skipped);
    const text = characters.slice(0, CODE_COLUMNS).join("") + (characters.length > CODE_COLUMNS ? "…" : "");
    const was = comparable?.lines[number - comparable.firstLine] ?? whole;
    return { line: number, text, isChanged: was !== whole };
  });
  return { code, firstColumn };
}

function splitOutput({ outputTail, outputBytes }: Observation, latestBytes: number): Frame["output"] {
  const startsCharacter = (index: number): boolean => ((outputTail[index] ?? 0) & 0xc0) !== 0x80;
  // A program may write a character one byte at a time, and the tail may begin inside a character.
  let split = Math.max(0, outputTail.length - latestBytes);
  while (split > 0 && !startsCharacter(split)) split--;
  let start = 0;
  while (outputBytes > outputTail.length && start < outputTail.length && !startsCharacter(start)) start++;
  const tail = Buffer.from(outputTail);
  return {
    earlier: tail.toString("utf8", start, split),
    latest: tail.toString("utf8", Math.max(start, split)),
    totalBytes: outputBytes,
  };
}
