// Draws what lies under an animation's stage: its progress, the machine's panels and the output so far.
import type { ComparedCell, ComparedPanel } from "../debugger/compare-panels.js";
import { clip } from "../debugger/screen/rows.js";
import { characterCount } from "../interpreters/kit/text.js";
import type { Canvas } from "../pictures/canvas.js";
import { STAGE_WIDTH } from "../pictures/layout.js";
import { COLOURS } from "../pictures/palette.js";
import { roundedBox } from "../pictures/shapes.js";
import { MARGIN } from "../pictures/stage.js";
import { showControls } from "../text/describe.js";

/** Chat shrinks a tall picture, so the readout is kept this short. */
export const MAX_PANELS = 3;
export const MAX_OUTPUT_LINES = 5;

// These lengths are in pixels. The text can still be read when a phone halves them.
const FONT_SIZE = 21;
const CHARACTER_WIDTH = 13;
const BAR_HEIGHT = 4;
const ROW_HEIGHT = 36;
const LINE_HEIGHT = 26;
const CHIP_HEIGHT = 30;
const PADDING = 6;
const TITLE_CHARACTERS = 9;
const VALUES_LEFT = MARGIN + (TITLE_CHARACTERS + 1) * CHARACTER_WIDTH;
const VALUES_WIDTH = MARGIN + STAGE_WIDTH - VALUES_LEFT;
const VALUE_CHARACTERS = Math.floor((VALUES_WIDTH - 2 * PADDING) / CHARACTER_WIDTH);
/** This room is kept on each side of a panel's values, for the mark that says that there are more. */
const MORE_WIDTH = CHARACTER_WIDTH + PADDING;
const CHIP_CHARACTERS = VALUE_CHARACTERS - 3;
const OUTPUT_COLUMNS = Math.floor((STAGE_WIDTH - 4 * PADDING) / CHARACTER_WIDTH);
const WRAPPED_LINE = new RegExp(`[^\\n]{1,${OUTPUT_COLUMNS}}\\n?|\\n`, "gu");

export interface ReadoutSize {
  readonly panelCount: number;
  readonly outputLineCount: number;
}

export interface Readout {
  /** How much of the animation has passed, from 0 to 1. */
  readonly progress: number;
  readonly caption: string;
  readonly status: { readonly text: string; readonly colour: number };
  readonly panels: readonly ComparedPanel[];
  readonly output: readonly string[];
}

export function readoutHeightOf({ panelCount, outputLineCount }: ReadoutSize): number {
  const outputHeight = outputLineCount === 0 ? 0 : ROW_HEIGHT + outputBoxHeight(outputLineCount);
  return BAR_HEIGHT + PADDING + (1 + panelCount) * ROW_HEIGHT + outputHeight + MARGIN;
}

function outputBoxHeight(lineCount: number): number {
  return lineCount * LINE_HEIGHT + 2 * PADDING;
}

/** Wraps the end of the output into the lines that are shown. They keep their line breaks, and so join up again. */
export function outputLines(output: string): string[] {
  if (output === "") return [];
  const text = showControls(
    output
      .replace(/\r?\n$/, "")
      .replaceAll("\r\n", "\n")
      .replaceAll("\t", " "),
  );
  const wrapped = text.match(WRAPPED_LINE) ?? [""];
  return wrapped.slice(-MAX_OUTPUT_LINES);
}

/** Draws the readout along the bottom of a canvas. */
export function drawReadout(canvas: Canvas, size: ReadoutSize, readout: Readout): void {
  const { progress, caption, status, panels, output } = readout;
  const top = canvas.height - readoutHeightOf(size);
  const bar = { left: MARGIN, top, width: STAGE_WIDTH, height: BAR_HEIGHT };
  canvas.fill(bar, COLOURS.tile);
  canvas.fill({ ...bar, width: Math.round(progress * STAGE_WIDTH) }, COLOURS.pointer);
  const middleOf = (row: number): number => top + BAR_HEIGHT + PADDING + (row + 0.5) * ROW_HEIGHT;
  write(canvas, caption, MARGIN, middleOf(0), COLOURS.text);
  write(canvas, status.text, MARGIN + STAGE_WIDTH - widthOf(status.text), middleOf(0), status.colour);
  for (const [index, panel] of panels.slice(0, size.panelCount).entries())
    drawPanel(canvas, panel, middleOf(1 + index));
  if (size.outputLineCount === 0) return;

  write(canvas, "Output", MARGIN, middleOf(1 + size.panelCount), COLOURS.quiet);
  const boxTop = middleOf(1 + size.panelCount) + ROW_HEIGHT / 2;
  const boxHeight = outputBoxHeight(size.outputLineCount);
  drawBox(canvas, MARGIN, boxTop + boxHeight / 2, STAGE_WIDTH, boxHeight, COLOURS.tile);
  for (const [index, line] of output.slice(-size.outputLineCount).entries())
    write(
      canvas,
      line.trimEnd(),
      MARGIN + 2 * PADDING,
      boxTop + PADDING + (index + 0.5) * LINE_HEIGHT,
      COLOURS.text,
    );
}

/** Shows as many cells as fit around the current one. A cell that has changed since the last frame is green. */
function drawPanel(canvas: Canvas, panel: ComparedPanel, middle: number): void {
  const { title, omittedBefore, omittedAfter } = panel;
  const cells = withLabelsThatFit(panel.cells);
  write(canvas, clip(title, TITLE_CHARACTERS), MARGIN, middle, COLOURS.quiet);
  const [start, end] = fittingRange(cells);
  let left = VALUES_LEFT;
  if (start > 0 || omittedBefore) {
    write(canvas, "…", left, middle, COLOURS.quiet);
    left += MORE_WIDTH;
  }
  for (const cell of cells.slice(start, end)) {
    const ground = cell.isCurrent ? COLOURS.visited : COLOURS.tile;
    drawBox(canvas, left, middle, chipWidthOf(cell) - PADDING, CHIP_HEIGHT, ground);
    const characters = Array.from(textOf(cell));
    const label = characters.splice(0, cell.label === undefined ? 0 : characterCount(cell.label)).join("");
    const colour = cell.isChanged ? COLOURS.changed : COLOURS.text;
    write(canvas, label, left + PADDING, middle, COLOURS.quiet);
    write(canvas, characters.join(""), left + PADDING + widthOf(label), middle, colour);
    left += chipWidthOf(cell);
  }
  if (end < cells.length || omittedAfter) write(canvas, "…", left, middle, COLOURS.quiet);
}

/** If no cell matters more than the others, it is better to lose their labels than any of their values. */
function withLabelsThatFit(cells: readonly ComparedCell[]): readonly ComparedCell[] {
  if (cells.some(({ isCurrent }) => isCurrent) || fitInRow(cells)) return cells;
  const bare = cells.map((cell) => ({ ...cell, label: undefined }));
  return fitInRow(bare) ? bare : cells;
}

function fitInRow(cells: readonly ComparedCell[]): boolean {
  return cells.reduce((sum, cell) => sum + chipWidthOf(cell), 0) <= VALUES_WIDTH - 2 * MORE_WIDTH;
}

function fittingRange(cells: readonly ComparedCell[]): [start: number, end: number] {
  let start = Math.max(
    0,
    cells.findIndex(({ isCurrent }) => isCurrent),
  );
  let end = Math.min(cells.length, start + 1);
  const fits = (from: number, to: number): boolean =>
    from >= 0 && to <= cells.length && fitInRow(cells.slice(from, to));
  for (let count = 0; count < end - start; ) {
    count = end - start;
    if (fits(start, end + 1)) end++;
    if (fits(start - 1, end)) start--;
  }
  return [start, end];
}

export function textOf({ label, value }: ComparedCell): string {
  return showControls(clip(label === undefined ? value : `${label} ${value}`, CHIP_CHARACTERS));
}

/** The width includes the gap to the next chip. */
function chipWidthOf(cell: ComparedCell): number {
  return widthOf(textOf(cell)) + 3 * PADDING;
}

function widthOf(text: string): number {
  return characterCount(text) * CHARACTER_WIDTH;
}

function drawBox(
  canvas: Canvas,
  left: number,
  middle: number,
  width: number,
  height: number,
  colour: number,
): void {
  const centre = { x: left + Math.round(width / 2), y: middle };
  canvas.draw(`box ${width} ${height}`, () => [roundedBox(width, height, PADDING)], centre, colour);
}

function write(canvas: Canvas, text: string, left: number, middle: number, colour: number): void {
  for (const [index, character] of Array.from(text).entries())
    canvas.write(
      character,
      FONT_SIZE,
      { x: left + Math.ceil((index + 0.5) * CHARACTER_WIDTH), y: middle },
      colour,
    );
}
