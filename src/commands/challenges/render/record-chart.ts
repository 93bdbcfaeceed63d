import type { RecordStep } from "../../../challenges/boards.js";
import type { Metric } from "../../../challenges/shapes.js";
import { groupDigits } from "../../../discord/markdown.js";
import { languageName } from "../../programs/language-option.js";
import { FONT_FAMILY } from "./png.js";

const PICTURE_WIDTH = 640;
/** A phone shows the picture about 280 px wide, so the text is large for the frame in which it is drawn. */
const FRAME = { left: -24, width: 760, height: 480 };
const FONT_SIZE = 24;
const PLOT = { left: 64, right: 470, top: 88, bottom: 400 };
/** This many characters fit beside the plot. A longer label gets a smaller font. */
const LABEL_LENGTH = 17;
const [BACKGROUND, GRID, FAINT, BRIGHT] = ["#1e1f22", "#35373c", "#a3a7ae", "#f2f3f5"];
/** Okabe and Ito's colours stay distinct for colour-blind readers. The chart has at most one language for each. */
const COLOURS = ["#e69f00", "#56b4e9", "#009e73", "#f0e442", "#cc79a7", "#d55e00", "#0072b2"];
const LABEL_HEIGHT = 30;
/** With scores further apart than this, a linear scale would flatten the contest at the bottom. */
const LOG_SCALE_RATIO = 12;
const TICK_COUNT = 5;
const TIME_UNITS = [
  ["days", 86_400_000],
  ["hours", 3_600_000],
  ["minutes", 60_000],
  ["seconds", 1000],
] as const;

interface Scale {
  readonly ticks: readonly number[];
  place(value: number): number;
}

/** Draws each language's record as a step line, in SVG. It holds no user's text, as the font has only Latin letters. */
export function drawRecordChart(
  history: readonly RecordStep[],
  metric: Metric,
  openedAt: Date,
  closedAt: Date,
): string {
  const lines = [...new Set(history.map(({ language }) => language))]
    .map((language) => history.filter((step) => step.language === language))
    .sort((one, other) => finalScore(one) - finalScore(other))
    .slice(0, COLOURS.length);
  const y = scoreScale(lines.flat().map(({ score }) => score));
  const spanMs = Math.max(1000, closedAt.getTime() - openedAt.getTime());
  const [unit, unitMs] = TIME_UNITS.find(([, ms]) => spanMs >= 3 * ms) ?? TIME_UNITS[3];
  const x = (ms: number): number => between(PLOT.left, PLOT.right, Math.min(1, Math.max(0, ms / spanMs)));
  const labelYs = spread(lines.map((line) => y.place(finalScore(line))));
  const compact = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 4 });

  const drawn = lines.map((line, index) => {
    const colour = COLOURS[index] ?? BRIGHT;
    const points = line.map(({ arrivedAt, score }) => [
      x(arrivedAt.getTime() - openedAt.getTime()),
      y.place(score),
    ]);
    const path = points.map(([px, py], step) => (step === 0 ? `M${px} ${py}` : `H${px}V${py}`)).join("");
    const label = `${groupDigits(finalScore(line))} · ${languageName(line[0]?.language ?? "")}`;
    return [
      `<path d="${path}H${PLOT.right}" fill="none" stroke="${colour}" stroke-width="4" stroke-linejoin="round"/>`,
      ...points.map(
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
    text(`How the record fell, in ${metric}`, 0, 48, `fill="${BRIGHT}" font-size="30" font-weight="600"`),
    ...y.ticks.flatMap((tick) => [
      `<path d="M${PLOT.left} ${y.place(tick)}H${PLOT.right}" stroke="${GRID}"/>`,
      text(compact.format(tick), PLOT.left - 10, y.place(tick) + 8, 'text-anchor="end"'),
    ]),
    ...roundTicks(0, spanMs / unitMs)
      .filter((tick) => tick * unitMs <= spanMs)
      .map((tick) => text(String(tick), x(tick * unitMs), PLOT.bottom + 44, 'text-anchor="middle"')),
    text(
      `${unit} after opening`,
      FRAME.left + FRAME.width - 12,
      PLOT.bottom + 44,
      'text-anchor="end" font-size="20"',
    ),
    ...drawn.reverse(),
    "</svg>",
  ].join("\n");
}

function finalScore(line: readonly RecordStep[]): number {
  return line.at(-1)?.score ?? 0;
}

function scoreScale(scores: readonly number[]): Scale {
  const low = scores.reduce((least, score) => Math.min(least, score));
  const high = scores.reduce((most, score) => Math.max(most, score));
  const isLog = low > 0 && high / low > LOG_SCALE_RATIO;
  const warp = (value: number): number => (isLog ? Math.log10(value) : value);
  const ticks = isLog
    ? roundTicks(warp(low), warp(high)).map((power) => 10 ** power)
    : roundTicks(Math.max(0, low - 1), high + 1);
  const [first, last] = [warp(ticks[0] ?? low), warp(ticks.at(-1) ?? high)];
  return { ticks, place: (value) => between(PLOT.bottom, PLOT.top, (warp(value) - first) / (last - first)) };
}

/** Gives whole numbers a round distance apart that cover `low` to `high`. For 3 to 18, they are 0, 5, 10, 15 and 20. */
function roundTicks(low: number, high: number): number[] {
  const rough = Math.max(1, (high - low) / TICK_COUNT);
  const magnitude = 10 ** Math.floor(Math.log10(rough));
  const step = magnitude * ([1, 2, 5].find((factor) => factor * magnitude >= rough) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

/**
 * Moves the labels' heights apart and keeps them beside the plot. `wanted` starts with the label lowest on the page.
 */
function spread(wanted: readonly number[]): number[] {
  let below = Number.POSITIVE_INFINITY;
  return wanted.map((y, index) => {
    const highest = PLOT.top + (wanted.length - 1 - index) * LABEL_HEIGHT;
    below = Math.max(highest, Math.min(y, below - LABEL_HEIGHT));
    return below;
  });
}

function between(start: number, end: number, fraction: number): number {
  return Math.round(10 * (start + (end - start) * fraction)) / 10;
}

/** Even a language's name needs escaping: one of them is `><>`. */
function text(content: string, x: number, y: number, attributes: string): string {
  const escaped = content.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" ${attributes}>${escaped}</text>`;
}
