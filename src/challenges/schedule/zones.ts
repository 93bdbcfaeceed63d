// Time zones come from Intl, which loads their rules only when a function here is first called.
import { closest } from "fastest-levenshtein";
import { quote } from "../../interpreters/kit/text.js";
import { type Problem, problem } from "../../text/problem.js";

export const MINUTE_MS = 60_000;
export const DAY_MS: number = 24 * 60 * MINUTE_MS;

const ZONE_ADVICE = "Name a zone, such as Europe/Helsinki or America/New_York, or write UTC.";

export type ReadZone = { readonly kind: "zone"; readonly zone: string } | Problem;

/** Reads a zone's name, or its city alone. Intl would also take BST, and would mean Bangladesh by it. */
export function readZone(written: string): ReadZone {
  const name = written.trim().replace(/\s+/g, "_").toLowerCase();
  if (["utc", "gmt", "z"].includes(name)) return { kind: "zone", zone: "UTC" };
  const zones = Intl.supportedValuesOf("timeZone");
  const matches = zones.filter((zone) => `/${zone.toLowerCase()}`.endsWith(`/${name}`));
  const [zone] = matches;
  if (zone !== undefined && matches.length === 1) return { kind: "zone", zone };
  // The list has one name for each zone, so it may have Europe/Kiev and lack Europe/Kyiv.
  if (name.includes("/") && isKnown(name)) return { kind: "zone", zone: written.trim().replace(/\s+/g, "_") };
  if (/^(?:[a-z]{2,4}|(?:utc|gmt)?_?[+-].*)$/.test(name))
    return problem(`${quote(written)} does not say when the clocks change. ${ZONE_ADVICE}`);
  const guess = name.includes("/") ? `Did you mean ${closest(written, zones)}?` : ZONE_ADVICE;
  return problem(`${quote(written)} is not a time zone. ${guess}`);
}

function isKnown(timeZone: string): boolean {
  try {
    return Boolean(formatFor(timeZone));
  } catch {
    return false;
  }
}

/** A format takes a while to make and holds memory outside the heap, so only the latest is kept. */
let latest: { readonly timeZone: string; readonly format: Intl.DateTimeFormat } | undefined;

function formatFor(timeZone: string): Intl.DateTimeFormat {
  if (latest?.timeZone !== timeZone)
    latest = { timeZone, format: new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" }) };
  return latest.format;
}

function offsetMsAt(atMs: number, zone: string): number {
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(formatFor(zone).format(atMs)) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * MINUTE_MS;
}

/** A wall time is what a zone's clocks show, written as the moment at which UTC's clocks show the same. */
export function wallTimeAt(atMs: number, zone: string): number {
  return atMs + offsetMsAt(atMs, zone);
}

/**
 * Gives the moment at which a zone's clocks show a wall time. Where they show it twice, the first counts. Where they
 * skip it, it moves with them, so that 03:30 in a night that jumps from 03:00 to 04:00 becomes 04:30.
 */
export function momentAt(wallMs: number, zone: string): number {
  const byOldOffset = wallMs - offsetMsAt(wallMs - DAY_MS, zone);
  const byNewOffset = wallMs - offsetMsAt(wallMs + DAY_MS, zone);
  return [byOldOffset, byNewOffset].find((atMs) => wallTimeAt(atMs, zone) === wallMs) ?? byOldOffset;
}
