import type { RecordStep } from "../../../challenges/boards.js";
import type { Metric } from "../../../challenges/shapes.js";
import { groupDigits } from "../../../discord/markdown.js";
import { languageName } from "../../programs/language-option.js";
import { type Axis, axisUpTo, drawLineChart, MAX_LINES, roundTicks } from "./line-chart.js";

/** With scores further apart than this, a linear scale would flatten the contest at the bottom. */
const LOG_SCALE_RATIO = 12;
const TIME_UNITS = [
  ["days", 86_400_000],
  ["hours", 3_600_000],
  ["minutes", 60_000],
  ["seconds", 1000],
] as const;

/** Draws each language's record as a step line. It names no player, as the font has only Latin letters. */
export function drawRecordChart(
  history: readonly RecordStep[],
  metric: Metric,
  openedAt: Date,
  closedAt: Date,
): string {
  const records = [...new Set(history.map(({ language }) => language))]
    .map((language) => history.filter((step) => step.language === language))
    .sort((one, other) => finalScore(one) - finalScore(other))
    .slice(0, MAX_LINES);
  const spanMs = Math.max(1000, closedAt.getTime() - openedAt.getTime());
  const [unit, unitMs] = TIME_UNITS.find(([, ms]) => spanMs >= 3 * ms) ?? TIME_UNITS[3];
  return drawLineChart({
    title: `How the record fell, in ${metric}`,
    x: { ...axisUpTo(spanMs / unitMs), name: `${unit} after opening` },
    y: scoreAxis(records.flat().map(({ score }) => score)),
    lines: records.map((steps) => ({
      label: `${groupDigits(finalScore(steps))} · ${languageName(steps[0]?.language ?? "")}`,
      points: steps.map(({ arrivedAt, score }) => [
        (arrivedAt.getTime() - openedAt.getTime()) / unitMs,
        score,
      ]),
    })),
    isStepped: true,
  });
}

function finalScore(line: readonly RecordStep[]): number {
  return line.at(-1)?.score ?? 0;
}

function scoreAxis(scores: readonly number[]): Axis {
  const low = scores.reduce((least, score) => Math.min(least, score));
  const high = scores.reduce((most, score) => Math.max(most, score));
  const isLog = low > 0 && high / low > LOG_SCALE_RATIO;
  const warp = (value: number): number => (isLog ? Math.log10(value) : value);
  const ticks = isLog
    ? roundTicks(warp(low), warp(high)).map((power) => 10 ** power)
    : roundTicks(Math.max(0, low - 1), high + 1);
  const [first, last] = [warp(ticks[0] ?? low), warp(ticks.at(-1) ?? high)];
  return { ticks, fractionAt: (value) => (warp(value) - first) / (last - first) };
}
