import { DAY_MS, MINUTE_MS, momentAt, wallTimeAt } from "./zones.js";

/** A weekday's number is its place here. */
export const WEEKDAYS = [
  "Monday",
  "Tuesday",
  "Wednesday",
  "Thursday",
  "Friday",
  "Saturday",
  "Sunday",
] as const;
/** Days are counted from 1 January 1970, which was a Thursday. */
const FIRST_WEEKDAY = 3;

/** A rhythm says when a server's challenges open, and each such moment is a beat. It is stored as JSON. */
export interface Rhythm {
  readonly weekdays: readonly number[];
  readonly minuteOfDay: number;
  readonly zone: string;
  readonly everyWeeks: number;
  /** The number of one week that has beats. */
  readonly firstWeek: number;
}

function dayAt(atMs: number, zone: string): number {
  return Math.floor(wallTimeAt(atMs, zone) / DAY_MS);
}

function weekOf(day: number): number {
  return Math.floor((day + FIRST_WEEKDAY) / WEEKDAYS.length);
}

/** Makes the rhythm whose first beat is the next that its days and its time allow. */
export function startRhythm(pattern: Omit<Rhythm, "firstWeek">, nowMs: number): Rhythm {
  const firstMs = beatAfter({ ...pattern, everyWeeks: 1, firstWeek: 0 }, nowMs);
  return { ...pattern, firstWeek: weekOf(dayAt(firstMs, pattern.zone)) };
}

export function beatAfter(
  { weekdays, minuteOfDay, zone, everyWeeks, firstWeek }: Rhythm,
  afterMs: number,
): number {
  // Yesterday's beat may have been pushed past midnight by a skipped hour.
  for (let day = dayAt(afterMs, zone) - 1; ; day++) {
    if (!weekdays.includes((day + FIRST_WEEKDAY) % WEEKDAYS.length)) continue;
    if ((weekOf(day) - firstWeek) % everyWeeks !== 0) continue;
    const beatMs = momentAt(day * DAY_MS + minuteOfDay * MINUTE_MS, zone);
    if (beatMs > afterMs) return beatMs;
  }
}

/**
 * Finds the latest beat from `dueMs` up to now, and the beat at which the following challenge opens. A challenge that
 * opens late gets at least half of its time, so it takes over the next beat if that one is nearer.
 */
export function catchUp(rhythm: Rhythm, dueMs: number, nowMs: number): { beatMs: number; nextMs: number } {
  let [beatMs, nextMs] = [dueMs, beatAfter(rhythm, dueMs)];
  while (nextMs <= nowMs) [beatMs, nextMs] = [nextMs, beatAfter(rhythm, nextMs)];
  return { beatMs, nextMs: nextMs - nowMs < nowMs - beatMs ? beatAfter(rhythm, nextMs) : nextMs };
}

/** Writes a rhythm in words that `readRhythm` reads. */
export function describeRhythm({ weekdays, minuteOfDay, zone, everyWeeks }: Rhythm): string {
  const names = weekdays.map((weekday) => `${WEEKDAYS[weekday]}s`);
  const days = names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names.join("");
  const weekly = weekdays.length === WEEKDAYS.length ? "Every day" : days;
  const time = new Date(minuteOfDay * MINUTE_MS)
    .toISOString()
    .slice("1970-01-01T".length, -":00.000Z".length);
  return `${everyWeeks === 1 ? weekly : `Every ${everyWeeks} weeks on ${days}`} at ${time}, ${zone}`;
}
