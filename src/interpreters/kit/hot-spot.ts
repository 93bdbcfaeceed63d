import type { Location } from "./diagnostic.js";

/** There are 2^9 samples between step n and step 2n, which is enough to meet every line of a fifty-line loop. */
const SAMPLE_BITS = 9;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
/** A hint lists a few ranges of lines at most. A shorter gap is taken for a comment or a branch in one loop. */
const MAX_RANGES = 3;
const MIN_GAP_LINES = 4;

export type Sample = readonly [step: number, line: number, column: number];

/**
 * Finds the loop that a run is stuck in, by sampling its location in the second half of its step limit. Every run
 * is sampled at the same step numbers, so neither slicing nor a raised limit changes the answer.
 */
export class HotSpot {
  private samples: readonly Sample[] = [];
  private readonly afterStep: number;
  private nextStep = 0;

  constructor(maxSteps: number) {
    this.afterStep = Math.floor(maxSteps / 2);
  }

  nextSampleStep(steps: number): number {
    if (this.nextStep <= steps) this.nextStep = sampleStepFrom(Math.max(steps, this.afterStep) + 1);
    return this.nextStep;
  }

  record(step: number, location: Location | undefined): void {
    if (location !== undefined) this.samples = [...this.samples, [step, location.line, location.column]];
  }

  describe(): string | undefined {
    const { samples } = this;
    if (samples.length < 2) return undefined;
    const isLooping = new Set(samples.map(([, line, column]) => `${line}:${column}`)).size < samples.length;
    return `It ${isLooping ? "was looping" : "took its last steps"} in ${describeArea(samples)}.`;
  }

  snapshot(): readonly Sample[] {
    return this.samples;
  }

  restore(samples: readonly Sample[]): void {
    this.nextStep = 0;
    this.samples = samples.filter(([step]) => step > this.afterStep);
  }
}

/** Matches what `describe` writes, up to its last line number. */
const DESCRIPTION = /^(It (?:was looping|took its last steps) in) line(s?) ([-\d, and]*\d)/;

/** Words a stored description again with other line numbers. Any other hint is returned as it is. */
export function renameHotSpot(hint: string, noun: string, firstNumber: number): string {
  return hint.replace(DESCRIPTION, (_, start: string, plural: string, ranges: string) => {
    const renumbered = ranges.replace(/\d+/g, (line) => String(Number(line) - 1 + firstNumber));
    return `${start} ${noun}${plural} ${renumbered}`;
  });
}

function sampleStepFrom(from: number): number {
  let stride = 1;
  while (stride * 2 ** (SAMPLE_BITS + 1) <= from) stride *= 2;
  const stretch = Math.floor(from / stride);
  // The offset varies because evenly spaced samples could all fall on the same step of a loop.
  const step = stretch * stride + Math.floor(((stretch * stretch * GOLDEN_RATIO) % 1) * stride);
  return step >= from ? step : sampleStepFrom((stretch + 1) * stride);
}

function describeArea(samples: readonly Sample[]): string {
  const lines = ascending(samples.map(([, line]) => line));
  if (lines.length > 1) return `lines ${describeRanges(lines)}`;
  const columns = ascending(samples.map(([, , column]) => column));
  return `line ${lines[0]}${columns.length > 1 ? `, columns ${describeRange(columns)}` : ""}`;
}

/** Splits the lines into ranges at their widest gaps, as in "1-2 and 23". */
function describeRanges(lines: readonly number[]): string {
  const cuts = lines
    .map((line, index) => ({ index, gap: line - (lines[index - 1] ?? line) }))
    .filter(({ gap }) => gap >= MIN_GAP_LINES)
    .sort((a, b) => b.gap - a.gap)
    .slice(0, MAX_RANGES - 1);
  const starts = ascending([0, ...cuts.map(({ index }) => index)]);
  const ranges = starts.map((start, index) => describeRange(lines.slice(start, starts[index + 1])));
  return ranges.length === 1 ? ranges.join() : `${ranges.slice(0, -1).join(", ")} and ${ranges.at(-1)}`;
}

function describeRange(numbers: readonly number[]): string {
  return numbers.length === 1 ? `${numbers[0]}` : `${numbers[0]}-${numbers.at(-1)}`;
}

function ascending(numbers: readonly number[]): number[] {
  return [...new Set(numbers)].sort((a, b) => a - b);
}
