import { quote } from "../../interpreters/kit/text.js";
import { type Problem, problem } from "../../text/problem.js";

const MINUTE_MS = 60_000;
const DAY_MS = 24 * 60 * MINUTE_MS;
const UNIT_MS: Readonly<Record<string, number>> = {
  w: 7 * DAY_MS,
  d: DAY_MS,
  h: 60 * MINUTE_MS,
  m: MINUTE_MS,
  s: 1000,
};
/** A later deadline is a mistake, such as milliseconds in a Discord timestamp. */
const MAX_DAYS_AHEAD = 366;

export const DEFAULT_DEADLINE = "7d";

const SPAN = /(\d+) ?(w(?:eeks?)?|d(?:ays?)?|h(?:ours?)?|m(?:in(?:ute)?s?)?|s(?:ec(?:ond)?s?)?)(?![a-z]) ?/gi;
const DISCORD_TIMESTAMP = /^<t:(\d+)(?::[a-z])?>$/i;
const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?)?$/i;
const FORMS = "Write 7d, 2031-05-04, 2031-05-04T18:00+02:00 or a Discord timestamp.";

const AMBIGUITIES: readonly (readonly [RegExp, string])[] = [
  [/^\d+$/, "it has no unit"],
  [/\d ?(?:M\b|[Mm]o|[Yy])/, "months and years differ in length, and M could be minutes"],
  [/^\d{1,2}[./-]\d{1,2}(?:[./-]\d{2,4})?\b/, "either the day or the month could come first"],
  [/\d:\d\d|\d ?[ap]m\b|day\b|tomorrow|night|noon/i, "it depends on a time zone"],
];

export type Deadline = { readonly kind: "deadline"; readonly atMs: number } | Problem;

export function readDeadline(written: string, nowMs: number): Deadline {
  const text = written.trim().replace(/\s+/g, " ");
  const atMs = momentOf(text, nowMs);
  if (typeof atMs === "string") return problem(`${quote(text)} ${atMs}`);
  if (atMs <= nowMs) return problem(`${quote(text)} is not in the future.`);
  if (atMs > nowMs + MAX_DAYS_AHEAD * DAY_MS) return problem(`${quote(text)} is more than a year away.`);
  return { kind: "deadline", atMs };
}

/** A span such as `7d` counts from when it is read, whereas any other deadline is one fixed moment. */
export function isSpan(written: string): boolean {
  return written.replace(SPAN, "").trim() === "";
}

/** Gives the moment in milliseconds, or else a complaint such as "is not a deadline". */
function momentOf(text: string, nowMs: number): number | string {
  const seconds = DISCORD_TIMESTAMP.exec(text)?.[1];
  if (seconds !== undefined) return 1000 * Number(seconds);
  const [, date, time, zone] = ISO.exec(text) ?? [];
  if (date !== undefined) return isoMoment(date, time, zone);
  const spans = [...text.matchAll(SPAN)];
  if (text !== "" && text.replace(SPAN, "") === "" && spans.every(([, , unit]) => unit !== "M")) {
    const lengths = spans.map(
      ([, count, unit = ""]) => Number(count) * (UNIT_MS[unit.charAt(0).toLowerCase()] ?? 0),
    );
    return lengths.reduce((sum, ms) => sum + ms, nowMs);
  }
  const reason = AMBIGUITIES.find(([pattern]) => pattern.test(text))?.[1];
  return `${reason === undefined ? "is not a deadline" : `is ambiguous: ${reason}`}. ${FORMS}`;
}

/** A date without a time means the end of that day in UTC. */
function isoMoment(date: string, time: string | undefined, zone: string | undefined): number | string {
  if (time !== undefined && zone === undefined)
    return "is ambiguous: it has no time zone. Add Z for UTC, or an offset such as +02:00.";
  const offset = zone?.match(/^([+-]\d\d):?(\d\d)?$/);
  const atMs = Date.parse(
    `${date}T${time ?? "23:59:59"}${offset ? `${offset[1]}:${offset[2] ?? "00"}` : "Z"}`,
  );
  // Date.parse would take 30 February for a day in March.
  const exists = !Number.isNaN(atMs) && new Date(date).toISOString().startsWith(date);
  return exists ? atMs : "is not on the calendar.";
}
