import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { deadlineOf } from "../../src/challenges/schedule/drafts.js";
import { readLead, readOpening, readRhythm } from "../../src/challenges/schedule/read-times.js";
import { beatAfter, catchUp, describeRhythm } from "../../src/challenges/schedule/rhythm.js";

const at = Date.parse;
const iso = (ms) => new Date(ms).toISOString().replace(":00.000", "");
const NOW = at("2031-03-14T12:00Z");

function beats(written, from, count) {
  const { rhythm } = readRhythm(written, at(from));
  const found = [at(from)];
  while (found.length <= count) found.push(beatAfter(rhythm, found.at(-1)));
  return found.slice(1).map(iso);
}

describe("a rhythm", () => {
  test.each([
    ["Mondays at 18:00, Europe/Helsinki", "Mondays at 18:00, Europe/Helsinki"],
    [" every  monday 6pm helsinki time", "Mondays at 18:00, Europe/Helsinki"],
    ["Mon, 18.30 (europe/berlin)", "Mondays at 18:30, Europe/Berlin"],
    ["Thurs & Tues at 6:05 p.m. in New York", "Tuesdays and Thursdays at 18:05, America/New_York"],
    ["daily at 12am UTC", "Every day at 00:00, UTC"],
    ["Every day at noon, Europe/Kyiv", "Every day at 12:00, Europe/Kyiv"],
    ["weekends 12 PM Asia/Kolkata.", /^Saturdays and Sundays at 12:00, Asia\/Kolkata$/],
    ["every other Friday at 9:00 Rome", "Every 2 weeks on Fridays at 09:00, Europe/Rome"],
    ["every 3 weeks on Sun at 23:59 GMT", "Every 3 weeks on Sundays at 23:59, UTC"],
    ["Wednesdays at 18:00", "Wednesdays at 18:00, Asia/Tokyo"],
  ])("is read from %j, and reads back as it is shown", (written, shown) => {
    const { rhythm } = readRhythm(written, NOW, "Asia/Tokyo");
    expect(describeRhythm(rhythm)).toMatch(shown);
    expect(readRhythm(describeRhythm(rhythm), NOW).rhythm).toEqual(rhythm);
  });

  test.each([
    ["Mondays, Europe/Helsinki", "no time of day"],
    ["Mondays at 18 UTC", "no time of day"],
    ["Mondays at 18:00", "no time zone"],
    ["at 18:00 UTC", "no day of the week"],
    ["Moondays at 18:00 UTC", /moondays.* is not a day/],
    ["every 2 days at 18:00 UTC", "is not a day"],
    ["every other day at 18:00 UTC", "not every other day"],
    ["every 14 weeks on Monday at 18:00 UTC", "1 to 13 weeks"],
    ["every 0 weeks on Monday at 18:00 UTC", "1 to 13 weeks"],
    ["Mondays at 24:00 UTC", "not a time of day"],
    ["Mondays at 13pm UTC", "not a time of day"],
    ["Mondays at 18:00 BST", "when the clocks change"],
    ["Mondays at 18:00 UTC+2", "when the clocks change"],
    ["Mondays at 18:00 +02:00", "when the clocks change"],
    ["Mondays at 18:00 Europe/Helsinky", "Did you mean Europe/Helsinki?"],
    ["Mondays at 18:00 Finland", "not a time zone"],
  ])("is not read from %j", (written, complaint) => {
    expect(readRhythm(written, NOW).problem).toMatch(complaint);
  });

  test.each([
    ["in spring", "Mondays at 18:00, Europe/Helsinki", "2031-03-20", ["03-24T16:00", "03-31T15:00"]],
    ["in autumn", "Mondays at 18:00, Europe/Helsinki", "2031-10-18", ["10-20T15:00", "10-27T16:00"]],
    [
      "through a skipped hour",
      "daily 03:30 Helsinki",
      "2031-03-29",
      ["03-29T01:30", "03-30T01:30", "03-31T00:30"],
    ],
    [
      "through a doubled hour",
      "daily 03:30 Helsinki",
      "2031-10-25",
      ["10-25T00:30", "10-26T00:30", "10-27T01:30"],
    ],
    [
      "where midnight is skipped",
      "Sundays 00:00 Havana",
      "2031-03-01",
      ["03-02T05:00", "03-09T05:00", "03-16T04:00"],
    ],
    [
      "where the clocks move half an hour",
      "Sundays 02:15 Lord Howe",
      "2031-09-26",
      ["09-27T15:45", "10-04T15:45", "10-11T15:15"],
    ],
    ["far ahead of UTC", "Mondays 01:00 Kiritimati", "2031-03-14", ["03-16T11:00", "03-23T11:00"]],
    ["every other week", "every other Monday 18:00 UTC", "2031-03-18", ["03-24T18:00", "04-07T18:00"]],
  ])("keeps its time %s", (_name, written, from, expected) => {
    expect(beats(written, from, expected.length)).toEqual(expected.map((each) => `2031-${each}Z`));
  });

  test("has one beat on each day of a year, in any zone and at any time", () => {
    const zones = fc.constantFrom(...Intl.supportedValuesOf("timeZone"));
    fc.assert(
      fc.property(
        zones,
        fc.constantFrom("00:00", "00:30", "01:30", "02:00", "02:30", "03:00", "23:30"),
        (zone, time) => {
          const found = beats(`daily at ${time}, ${zone}`, "2031-01-01", 366).map(at);
          const gapsInHours = found.slice(1).map((beat, index) => (beat - found[index]) / 3_600_000);
          expect(gapsInHours.filter((gap) => Math.abs(gap - 24) > 2)).toEqual([]);
        },
      ),
      { numRuns: 40 },
    );
  });

  test.each([
    ["2031-03-03T18:01Z", "2031-03-03T18:00Z", "2031-03-10T18:00Z"],
    ["2031-03-21T06:00Z", "2031-03-17T18:00Z", "2031-03-24T18:00Z"],
    ["2031-03-21T06:01Z", "2031-03-17T18:00Z", "2031-03-31T18:00Z"],
  ])("that is caught up at %s leaves its challenge at least half a week", (now, beat, next) => {
    const { beatMs, nextMs } = catchUp(
      readRhythm("Mondays 18:00 UTC", NOW).rhythm,
      at("2031-03-03T18:00Z"),
      at(now),
    );
    expect([beatMs, nextMs].map(iso)).toEqual([beat, next]);
  });
});

test.each([
  ["3d", "2031-03-17T12:00Z"],
  ["2031-03-31 18:00", "2031-03-31T15:00Z"],
  ["2031-03-31 at 9:00, America/New_York", "2031-03-31T13:00Z"],
  ["2031-03-31 18:00 UTC", "2031-03-31T18:00Z"],
  ["2031-03-31T18:00Z", "2031-03-31T18:00Z"],
  ["2031-03-31T18:00+01:00", "2031-03-31T17:00Z"],
  ["<t:1932739200:f>", "2031-03-31T16:00Z"],
  ["2031-03-31", "needs a time of day"],
  ["2031-02-30 18:00", "not on the calendar"],
  ["2031-03-01 18:00", /2031-03-01 18:00. is not in the future/],
  ["2031-03-31 18:00 CET", "when the clocks change"],
  ["soon", "is not a time. Write now"],
])("an opening at %j, under a rhythm in Helsinki, gives %s", (written, expected) => {
  const read = readOpening(written, NOW, "Europe/Helsinki");
  expect(read.problem ?? iso(read.atMs)).toMatch(expected);
});

test.each([
  ["24h", 86_400],
  ["1d 12h", 129_600],
  ["1m", 60],
  ["OFF", 0],
  ...["59s", "24", "", "2031-05-04", "400d", "1M"].map((written) => [written, undefined]),
])("a reminder %j before the deadline is %s seconds before it", (written, seconds) => {
  expect(readLead(written).seconds).toBe(seconds);
});

test.each([
  [undefined, "2031-04-07T15:00Z"],
  ["7d", "2031-03-31T15:00Z"],
  ["36h", "2031-03-26T04:01Z"],
  ["2031-03-28T10:00Z", "2031-03-28T10:00Z"],
  ["2031-03-20T10:00Z", "2031-04-07T15:00Z"],
])("a draft with the deadline %s, which a beat opens a minute late, closes at %s", (written, expected) => {
  const [startMs, nowMs, nextBeatMs] = ["2031-03-24T16:00Z", "2031-03-24T16:01Z", "2031-04-07T15:00Z"].map(
    at,
  );
  expect(iso(deadlineOf(written, { startMs, nowMs, nextBeatMs, zone: "Europe/Helsinki" }))).toBe(expected);
});

test("any text is read or refused", () => {
  const words = fc.constantFrom(
    ..."every other 2 weeks mon day at 18:00 6pm 99:99 , ( UTC / 2031-03-31".split(" "),
  );
  const texts = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.array(words).map((parts) => parts.join(" ")),
  );
  fc.assert(
    fc.property(texts, (text) => {
      for (const read of [readRhythm(text, NOW, "UTC"), readOpening(text, NOW, "UTC"), readLead(text)])
        expect(read.problem ?? read.rhythm ?? read.atMs ?? read.seconds).toBeDefined();
    }),
  );
});
