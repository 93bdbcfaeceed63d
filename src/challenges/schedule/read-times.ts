// Reads what hosts type about time: a rhythm, the moment at which a draft opens, and how early a reminder comes.
import { quote } from "../../interpreters/kit/text.js";
import { type Problem, problem } from "../../text/problem.js";
import { type Deadline, isSpan, readDeadline } from "../format/deadline.js";
import { type Rhythm, startRhythm, WEEKDAYS } from "./rhythm.js";
import { MINUTE_MS, momentAt, readZone } from "./zones.js";

/** This holds every weekday in full and the longest zone. Discord enforces it, so the patterns here read little. */
export const MAX_TIME_LENGTH = 200;
/** Four challenges a year is as slow as a rhythm can usefully be. */
const MAX_EVERY_WEEKS = 13;

const EXAMPLE = "Write it like this: Mondays at 18:00, Europe/Helsinki";
const TIME =
  /(?<![\w:.+-])(\d{1,2})(?:[:.](\d\d) ?(?:([ap])\.?m\b\.?)?| ?([ap])\.?m\b\.?)(?![\d:])|\bnoon\b/i;
const INTERVAL = /\bevery (other|second|\d+(?= weeks?\b))|\bfortnightly\b/;
const FILLERS = ["every", "each", "on", "at", "and", "week", "weeks", "weekly"];
const DAY_GROUPS = new Map([
  ["day", [0, 1, 2, 3, 4, 5, 6]],
  ["daily", [0, 1, 2, 3, 4, 5, 6]],
  ["weekday", [0, 1, 2, 3, 4]],
  ["weekend", [5, 6]],
]);
const LOCAL_MOMENT = /^(\d{4}-\d\d-\d\d)(?:[T ]| at )(\d\d?:\d\d)(?:,? ([a-z].*))?$/i;

export type ReadRhythm = { readonly kind: "rhythm"; readonly rhythm: Rhythm } | Problem;

/** Reads days, a time and a zone, in that order. A rhythm with no zone keeps the zone of the rhythm before it. */
export function readRhythm(written: string, nowMs: number, earlierZone?: string): ReadRhythm {
  const text = written.replace(/\s+/g, " ");
  const time = TIME.exec(text);
  if (time === null) return problem(`${quote(text)} has no time of day. ${EXAMPLE}`);
  const minuteOfDay = readTimeOfDay(time);
  if (minuteOfDay === undefined) return problem(`${quote(time[0].trim())} is not a time of day.`);
  const days = readDays(text.slice(0, time.index).toLowerCase());
  if (typeof days === "string") return problem(`${days} ${EXAMPLE}`);
  const zoneText = text
    .slice(time.index + time[0].length)
    .replace(/^[ ,(]*(?:in )?|(?: time)?[).]* ?$/gi, "");
  const zoneName = zoneText || earlierZone;
  if (zoneName === undefined) return problem(`${quote(text)} has no time zone. ${EXAMPLE}`);
  const zone = readZone(zoneName);
  if (zone.kind === "problem") return zone;
  return { kind: "rhythm", rhythm: startRhythm({ ...days, minuteOfDay, zone: zone.zone }, nowMs) };
}

function readTimeOfDay([, hours = "12", minutes = "0", ...halves]: RegExpExecArray): number | undefined {
  const [hour, minute, half] = [Number(hours), Number(minutes), halves.find(Boolean)?.toLowerCase()];
  if (minute > 59 || (half === undefined ? hour > 23 : hour < 1 || hour > 12)) return undefined;
  return 60 * (half === undefined ? hour : (hour % 12) + (half === "p" ? 12 : 0)) + minute;
}

/** Gives the days, or else a complaint. */
function readDays(text: string): Pick<Rhythm, "weekdays" | "everyWeeks"> | string {
  const interval = INTERVAL.exec(text);
  const everyWeeks = interval === null ? 1 : Number(/\d+/.exec(interval[0])?.[0] ?? 2);
  if (everyWeeks < 1 || everyWeeks > MAX_EVERY_WEEKS)
    return `A rhythm repeats every 1 to ${MAX_EVERY_WEEKS} weeks.`;
  const found = new Set<number>();
  for (const word of text.replace(INTERVAL, "").split(/[ ,&]+/)) {
    if (word === "" || FILLERS.includes(word)) continue;
    const weekdays = weekdaysNamed(word);
    if (weekdays.length === 0) return `${quote(word)} is not a day of the week.`;
    for (const weekday of weekdays) found.add(weekday);
  }
  if (found.size === 0) return "That names no day of the week before its time.";
  if (everyWeeks > 1 && found.size === WEEKDAYS.length)
    return "A rhythm can skip weeks, but not every other day.";
  return { weekdays: [...found].sort(), everyWeeks };
}

function weekdaysNamed(word: string): readonly number[] {
  const stem = word.replace(/s?\.?$/, "");
  const index = WEEKDAYS.findIndex(
    (name) => stem.length >= "mon".length && name.toLowerCase().startsWith(stem),
  );
  return DAY_GROUPS.get(stem) ?? (index < 0 ? [] : [index]);
}

/** An opening is written as a deadline is, or as a date and a time in a named zone or in the rhythm's. */
export function readOpening(written: string, nowMs: number, rhythmZone?: string): Deadline {
  const text = written.trim().replace(/\s+/g, " ");
  if (/^\d{4}-\d\d-\d\d$/.test(text))
    return problem(`${quote(text)} needs a time of day, such as ${text} 18:00 UTC.`);
  const [, date, time = "", zoneName = rhythmZone] = LOCAL_MOMENT.exec(text) ?? [];
  if (date === undefined || zoneName === undefined) return reworded(readDeadline(text, nowMs));
  const zone = readZone(zoneName);
  if (zone.kind === "problem") return zone;
  const wall = `${date}T${time.padStart("18:00".length, "0")}`;
  const wallMs = Date.parse(`${wall}Z`);
  if (Number.isNaN(wallMs) || !new Date(wallMs).toISOString().startsWith(wall))
    return problem(`${quote(text)} is not on the calendar.`);
  const moment = new Date(momentAt(wallMs, zone.zone)).toISOString();
  const read = readDeadline(moment, nowMs);
  return read.kind === "problem" ? problem(read.problem.replace(quote(moment), quote(text))) : read;
}

function reworded(read: Deadline): Deadline {
  if (read.kind !== "problem") return read;
  const forms = "Write now, 3d, 2031-05-04 18:00 Europe/Helsinki or a Discord timestamp.";
  return problem(read.problem.replace("is not a deadline", "is not a time").replace(/Write 7d.*/, forms));
}

export type ReadLead = { readonly kind: "lead"; readonly seconds: number } | Problem;

/** Reads how long before a deadline its reminder comes. `off` is 0 seconds. */
export function readLead(written: string): ReadLead {
  if (/^(?:off|none|no|never|0)$/i.test(written.trim())) return { kind: "lead", seconds: 0 };
  const read = isSpan(written) ? readDeadline(written, 0) : undefined;
  if (read?.kind === "deadline" && read.atMs >= MINUTE_MS) return { kind: "lead", seconds: read.atMs / 1000 };
  return problem(`${quote(written)} is not a time from a minute to a year. Write 24h, 2d, 90m or off.`);
}
