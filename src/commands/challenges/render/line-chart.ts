// A line chart in SVG, with each line's label beside its end.
import { FONT_FAMILY } from "./png.js";

const PICTURE_WIDTH = 640;
/** A phone shows the picture about 280 px wide, so the text is large for the frame in which it is drawn. */
const FRAME = { left: -24, width: 760, height: 480 };
const FONT_SIZE = 24;
const PLOT = { left: 64, right: 470, top: 88, bottom: 400 };
/** This many characters fit beside the plot. A longer label gets a smaller font. */
const LABEL_LENGTH = 17;
const [BACKGROUND, GRID, FAINT, BRIGHT] = ["#1e1f22", "#35373c", "#a3a7ae", "#f2f3f5"];
/** Okabe and Ito's colours stay distinct for colour-blind readers. A chart has at most one line for each. */
const COLOURS = ["#e69f00", "#56b4e9", "#009e73", "#f0e442", "#cc79a7", "#d55e00", "#0072b2"];
export const MAX_LINES: number = COLOURS.length;
/** The font cannot write most people's names. A message names a line with the square that is nearest its colour. */
export const LINE_SQUARES: readonly string[] = ["🟧", "🟦", "🟩", "🟨", "🟪"];
const LABEL_HEIGHT = 30;
const TICK_COUNT = 5;

export interface Axis {
  readonly ticks: readonly number[];
  /** Gives 0 for the start of the axis, and 1 for its end. */
  fractionAt(value: number): number;
}

export interface ChartLine {
  readonly label: string;
  readonly points: readonly (readonly [x: number, y: number])[];
}

export interface LineChart {
  readonly title: string;
  readonly x: Axis & { readonly name: string };
  readonly y: Axis;
  /** Earlier lines are drawn on top of later ones. */
  readonly lines: readonly ChartLine[];
  /** A stepped line holds each value until the next, and the last until the end of the axis. */
  readonly isStepped: boolean;
}

export function drawLineChart({ title, x, y, lines, isStepped }: LineChart): string {
  const placeX = (value: number): number => between(PLOT.left, PLOT.right, x.fractionAt(value));
  const placeY = (value: number): number => between(PLOT.bottom, PLOT.top, y.fractionAt(value));
  const labelYs = spread(lines.map(({ points }) => placeY(points.at(-1)?.[1] ?? 0)));
  const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 4 });

  const drawn = lines.map(({ label, points }, index) => {
    const colour = COLOURS[index] ?? BRIGHT;
    const placed = points.map(([px, py]) => [placeX(px), placeY(py)]);
    const moves = placed.map(([px, py], step) => {
      if (step === 0) return `M${px} ${py}`;
      return isStepped ? `H${px}V${py}` : `L${px} ${py}`;
    });
    return [
      `<path d="${moves.join("")}${isStepped ? `H${PLOT.right}` : ""}" fill="none" stroke="${colour}" stroke-width="4" stroke-linejoin="round"/>`,
      ...placed.map(
        ([px, py]) => `<circle cx="${px}" cy="${py}" r="6" fill="${colour}" stroke="${BACKGROUND}"/>`,
      ),
      text(
        label,
        PLOT.right + 10,
        (labelYs[index] ?? 0) + 8,
        `fill="${colour}" font-size="${FONT_SIZE * Math.min(1, LABEL_LENGTH / label.length)}" font-weight="600"`,
      ),
    ].join("");
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${PICTURE_WIDTH}" height="${Math.floor((PICTURE_WIDTH * FRAME.height) / FRAME.width)}" viewBox="${FRAME.left} 0 ${FRAME.width} ${FRAME.height}" font-family="${FONT_FAMILY}" font-size="${FONT_SIZE}" fill="${FAINT}">`,
    `<rect x="${FRAME.left}" width="100%" height="100%" fill="${BACKGROUND}"/>`,
    text(title, 0, 48, `fill="${BRIGHT}" font-size="30" font-weight="600"`),
    ...y.ticks.flatMap((tick) => [
      `<path d="M${PLOT.left} ${placeY(tick)}H${PLOT.right}" stroke="${GRID}"/>`,
      text(compact.format(tick), PLOT.left - 10, placeY(tick) + 8, 'text-anchor="end"'),
    ]),
    ...x.ticks.map((tick) => text(String(tick), placeX(tick), PLOT.bottom + 44, 'text-anchor="middle"')),
    text(x.name, FRAME.left + FRAME.width - 12, PLOT.bottom + 44, 'text-anchor="end" font-size="20"'),
    ...drawn.reverse(),
    "</svg>",
  ].join("\n");
}

/** Makes an axis from 0 to `end`. A value beyond either end is drawn at that end. */
export function axisUpTo(end: number): Axis {
  return {
    ticks: roundTicks(0, end).filter((tick) => tick <= end),
    fractionAt: (value) => Math.min(1, Math.max(0, value / end)),
  };
}

/** Gives whole numbers a round distance apart that cover `low` to `high`. For 3 to 18, they are 0, 5, 10, 15 and 20. */
export function roundTicks(low: number, high: number): number[] {
  const rough = Math.max(1, (high - low) / TICK_COUNT);
  const magnitude = 10 ** Math.floor(Math.log10(rough));
  const step = magnitude * ([1, 2, 5].find((factor) => factor * magnitude >= rough) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** Moves the labels' heights apart, and keeps them beside the plot. */
function spread(wanted: readonly number[]): number[] {
  const heights = [...wanted];
  const fromBottom = wanted
    .map((y, index) => ({ y, index }))
    .sort((one, other) => other.y - one.y || other.index - one.index);
  let below = Number.POSITIVE_INFINITY;
  for (const [position, { y, index }] of fromBottom.entries()) {
    const highest = PLOT.top + (wanted.length - 1 - position) * LABEL_HEIGHT;
    below = Math.max(highest, Math.min(y, below - LABEL_HEIGHT));
    heights[index] = below;
  }
  return heights;
}

function between(start: number, end: number, fraction: number): number {
  return Math.round(10 * (start + (end - start) * fraction)) / 10;
}

/** Even a language's name needs escaping: one of them is `><>`. */
function text(content: string, x: number, y: number, attributes: string): string {
  const escaped = content.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" ${attributes}>${escaped}</text>`;
}
