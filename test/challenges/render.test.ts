import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readChallengeFile } from "../../src/challenges/format/file.js";
import { compareOutputs } from "../../src/challenges/judge/compare.js";
import { sideBySide } from "../../src/challenges/judge/side-by-side.js";
import { MAX_LISTED_CHARACTERS, MAX_TITLE_LENGTH } from "../../src/challenges/limits.js";
import { BOARD_PAGE_SIZE, renderBoard, renderSolution } from "../../src/commands/challenges/render/boards.js";
import { renderCard, renderDetails } from "../../src/commands/challenges/render/card.js";
import { renderRejection } from "../../src/commands/challenges/render/outcome.js";
import { toPng } from "../../src/commands/challenges/render/png.js";
import { renderArrowQuestion, renderPreview } from "../../src/commands/challenges/render/preview.js";
import { drawRecordChart } from "../../src/commands/challenges/render/record-chart.js";
import { renderResults, SHORT_PROGRAM } from "../../src/commands/challenges/render/results.js";
import { renderVerdict } from "../../src/commands/challenges/render/verdict.js";
import {
  PROFILE_PAGE_SIZE,
  renderProfile,
  renderStandings,
} from "../../src/commands/seasons/render-standings.js";
import { toPayload } from "../../src/discord/draft.js";
import { codeBlock, markdown } from "../../src/discord/markdown.js";
import { LANGUAGES } from "../../src/interpreters/registry.js";
import { PHONE_COLUMNS } from "../../src/text/phone.js";
import { DOUBLE, judge, LIMITS, prepared } from "../support/challenges.js";

const { rules } = prepared(DOUBLE);
const ALL = LANGUAGES.map(({ id }) => id);
const LONGEST = LANGUAGES.toSorted((a, b) => b.name.length - a.name.length)[0];
const USER = "9".repeat(20);
const PLACE = { rank: 100_000, authorId: USER, score: 15e10, language: LONGEST.id, entryNumber: 100_000 };
const pageOf = (count, row = PLACE) => ({
  rows: Array(count).fill(row),
  index: 5000,
  pageCount: 9999,
  total: 100_000,
});

const hostile = (maxLength) =>
  fc
    .array(fc.constantFrom("*", "`", "```", "\n", "@everyone", "<@1>", "😀", "a", " ", "\0", "\\", "`a`"), {
      minLength: 1,
    })
    .chain((parts) =>
      fc
        .constantFrom(1, 9, 4000)
        .map((times) => parts.join("").repeat(times).slice(0, maxLength).toWellFormed()),
    );
const challenges = fc
  .record({
    title: hostile(MAX_TITLE_LENGTH),
    statement: hostile(4000),
    examples: fc.array(fc.record({ input: hostile(999), output: hostile(999) }), { maxLength: 4 }),
    is_closed: fc.boolean(),
    languages: fc.subarray(ALL),
    listed: fc.constantFrom(undefined, `${"😀".repeat(MAX_LISTED_CHARACTERS - 4)} \n\t\``),
    hasChecker: fc.boolean(),
  })
  .map(({ examples, languages, listed, hasChecker, ...fields }) => ({
    ...fields,
    id: "bcdfghjk",
    scoring: "both",
    deadline: new Date(),
    rules: {
      ...rules,
      examples,
      languages,
      hasChecker,
      source: listed && { allowed: listed, forbidden: listed },
      limits: { ...rules.limits, maxSourceBytes: 65_535 },
    },
  }));

function expectToFit(draft) {
  const { content, components } = toPayload(draft).body;
  expect(content.length).toBeLessThanOrEqual(1900);
  expect(content.isWellFormed()).toBe(true);
  for (const row of components) expect(row.components.length).toBeLessThanOrEqual(5);
  for (const { options = [] } of components.flatMap((row) => row.components))
    expect(options.length).toBeLessThanOrEqual(25);
}

describe("whatever people write, it fits a message:", () => {
  test("a card, its details, its boards and its results", () => {
    fc.assert(
      fc.property(challenges, hostile(3000), (challenge, source) => {
        const boards = (count, row) =>
          ["bytes", "steps"].map((metric) => ({ metric, page: pageOf(count, row) }));
        const key = { challengeId: challenge.id, metric: "steps", board: "befunge93" };
        const view = { challenge, key, page: pageOf(BOARD_PAGE_SIZE), languages: ALL };
        const places = boards(0).map(({ metric }) => ({ ...PLACE, metric }));
        const standing = { ...PLACE, points: 1e6, challengeCount: 1000 };
        expectToFit(
          renderCard(challenge, boards(4, { ...PLACE, rank: 1 }), {
            abandonedCount: 100_000,
            isCheckerBroken: challenge.rules.hasChecker,
          }),
        );
        expectToFit(renderDetails(challenge));
        const definition = { ...challenge, scoring: "steps" };
        const judging = { challenge_id: challenge.id, channel_id: USER };
        expectToFit(renderPreview(judging, { definition }, { rules: challenge.rules, hidden: [] }));
        const line = { field: "examples", number: 9999, typed: source, mended: source };
        expectToFit(renderArrowQuestion(Array(9).fill(line), challenge.id, "0".repeat(12)));
        expectToFit(renderBoard({ ...view, page: { ...view.page, own: PLACE } }));
        expectToFit(
          renderSolution(view, PLACE, { source: Buffer.from(source), language: "lain", number: 1 }),
        );
        expectToFit(renderStandings(pageOf(BOARD_PAGE_SIZE, standing), ""));
        expectToFit(
          renderProfile(USER, standing, pageOf(PROFILE_PAGE_SIZE, { ...challenge, points: 1000, places })),
        );
        const results = boards(6, { ...PLACE, rank: 1 }).map((each) => ({
          ...each,
          leaders: pageOf(ALL.length).rows,
        }));
        const programs = new Map([[PLACE.entryNumber, codeBlock("+".repeat(SHORT_PROGRAM.length))]]);
        expectToFit(renderResults(challenge, results, programs, 100_000));
      }),
    );
  });

  test("a verdict", () => {
    fc.assert(
      fc.property(
        challenges,
        hostile(999),
        hostile(999),
        fc.constantFrom(...ALL),
        (challenge, one, other, language) => {
          const verdict = judge(
            { ...DOUBLE, limits: { steps: 999 }, examples: [{ input: one, output: other }] },
            one,
            language,
          );
          const report = {
            ...verdict.report,
            name: "example 10",
            inputExcerpt: one.slice(0, 60).toWellFormed(),
          };
          const worst = {
            kind: "failed_example",
            report: { ...report, comparison: compareOutputs(one, other, true) },
          };
          for (const each of [verdict, worst])
            expectToFit(
              renderVerdict(
                challenge,
                { number: 1, standing: "late", language, source: Buffer.from(one), verdict: each },
                [],
              ),
            );
        },
      ),
    );
  });

  test("a file's problems", () => {
    fc.assert(
      fc.property(hostile(999), (text) => {
        const odd = { [text]: text };
        for (const file of [
          text,
          JSON.stringify({ ...DOUBLE, languages: [text, text, text], examples: [odd, odd] }),
        ]) {
          const lines = readChallengeFile(file, LIMITS).problems.map((problem) => markdown`${problem}`);
          expectToFit(renderRejection(lines, "", false));
        }
      }),
    );
  });
});

const cardWith = (changes) =>
  toPayload(
    renderCard(
      {
        id: "b",
        title: "T",
        statement: "S",
        rules: { ...rules, ...changes },
        scoring: "bytes",
        deadline: new Date(),
      },
      [],
      {},
    ),
  ).body.content;

describe("on a phone,", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "b", "word", " ", "\n", "\t"), size: "medium" });
  const widestIn = (drawn) => Math.max(...drawn.split("\n").map((line) => line.length));

  test("no line of a card's examples or of a comparison wraps", () => {
    fc.assert(
      fc.property(text, text, fc.boolean(), (input, output, isExact) => {
        const [, block = ""] = cardWith({ examples: [{ input, output }], isExact }).split("```");
        expect(widestIn(block)).toBeLessThanOrEqual(PHONE_COLUMNS);
        expect(widestIn(sideBySide(compareOutputs(input, output, isExact)))).toBeLessThanOrEqual(
          PHONE_COLUMNS,
        );
      }),
    );
  });

  test("outputs that are too wide to stand side by side are stacked", () => {
    expect(sideBySide(compareOutputs("Hello, big world", "Hello, bog world", false)).split("\n")).toEqual([
      "── Expected ──",
      "Hello, big world",
      "        ^",
      "── Actual ──",
      "Hello, bog world",
      "        ^",
    ]);
  });

  test("a card names a few languages, or the few that it leaves out, or else counts them", () => {
    expect(cardWith({ languages: ["lain", "aeav"] })).toContain("· LAIN, AEAV ·");
    expect(cardWith({ languages: ALL.filter((id) => id !== "lain") })).toContain("· any language but LAIN ·");
    expect(cardWith({ languages: ALL.slice(0, 6) })).toContain("· 6 languages, listed under Details ·");
  });
});

test("a board's menu offers every language", () => {
  const challenge = { id: "b", title: "T", scoring: "bytes" };
  const view = { challenge, key: { metric: "bytes", board: "" }, page: pageOf(1), languages: ALL };
  expect(renderBoard(view).moreRows[0][0].options.map(({ value }) => value)).toEqual(["overall", ...ALL]);
});

test("a statement keeps its Markdown, but mentions and masked links stay text", () => {
  const statement = "Print `a*b` for <@1>\n# **now** [x](https://example.com)";
  const { content } = toPayload(
    renderCard({ id: "b", title: "T", statement, rules, scoring: "bytes", deadline: new Date() }, [], {}),
  ).body;
  expect(content).toContain("Print `a*b` for \\<\\@1>\n### **now** \\[x](https\\://example.com)");
});

describe("the picture of the record", () => {
  const day = (count) => new Date(count * 86_400_000);
  const chartOf = (...steps) =>
    drawRecordChart(
      steps.map(([language, score, at]) => ({ language, score, arrivedAt: day(at) })),
      "bytes",
      day(0),
      day(7),
    );

  test("steps down at each record, and labels where each language ended", () => {
    const svg = chartOf(["fish", 40, 0], ["aeav", 50, 1], ["fish", 20, 3.5]);
    const [, startY, dropX, endY] = /d="M64 ([\d.]+)H([\d.]+)V([\d.]+)H470"/.exec(svg).map(Number);
    expect([dropX, endY > startY]).toEqual([(64 + 470) / 2, true]);
    expect(svg).toContain("20 · &#62;&#60;&#62;</text>");
    expect(svg).toContain("days after opening");
  });

  test("can be drawn for any scores", () => {
    const step = fc.tuple(
      fc.constantFrom(...ALL),
      fc.oneof(fc.nat(3), fc.nat()),
      fc.integer({ min: -1, max: 8 }),
    );
    fc.assert(
      fc.property(
        fc.array(step, { minLength: 1 }),
        (steps) => !/NaN|Infinity|undefined/.test(chartOf(...steps)),
      ),
    );
  });

  test("is a PNG in which the font draws each text", async () => {
    const svg = chartOf(["aeav", 50, 1]);
    const png = await toPng(svg);
    expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 1280]);
    expect(png.equals(await toPng(svg))).toBe(true);
    for (const word of ["AEAV", "days"])
      expect(png.equals(await toPng(svg.replace(word, "ABCD")))).toBe(false);
  });
});
