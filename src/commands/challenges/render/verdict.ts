import { type APIButtonComponent, ButtonStyle } from "discord.js";
import { countBoard, OVERALL } from "../../../challenges/boards.js";
import { type Challenge, metricsOf } from "../../../challenges/challenges.js";
import type { Entry, ListedEntry } from "../../../challenges/entries.js";
import { describeDifference, sideBySide } from "../../../challenges/judge/side-by-side.js";
import { STOP_CAUSES } from "../../../challenges/judge/stopped.js";
import type { CaseReport, Metric, Verdict } from "../../../challenges/shapes.js";
import type { Database } from "../../../db/schema.js";
import { button } from "../../../discord/components.js";
import type { Draft } from "../../../discord/draft.js";
import { codeBlock, inlineCode, type Markdown, markdown } from "../../../discord/markdown.js";
import { counted } from "../../../interpreters/kit/text.js";
import { FAILURE_TITLES } from "../../../text/describe.js";
import { languageName } from "../../programs/language-option.js";
import { describeDiagnostic } from "../../runs/render.js";
import { boardButton, controlId, describeScore } from "./wording.js";

const FAILURE_KINDS = { ...STOP_CAUSES, wrong_output: "Wrong output" };

const RIGHT_BUT_FAILED = markdown`The output is right, but the program must also end without an error.`;

const UNRANKED_NOTES: Readonly<Record<Entry["standing"], readonly Markdown[]>> = {
  timely: [],
  try: [],
  late: [markdown`It came after the deadline, so it is not ranked.`],
  removed: [markdown`A host has removed it, so it is not ranked.`],
};

/** A verdict can quote the program, so only the entry's author may be shown it. */
export async function loadVerdict(db: Database, challenge: Challenge, entry: Entry): Promise<Draft> {
  const isRanked = entry.standing === "timely" && entry.verdict?.kind === "passed";
  const metrics = isRanked ? metricsOf(challenge.scoring) : [];
  const ranks = await Promise.all(metrics.map((metric) => describeRank(db, entry, metric)));
  return renderVerdict(challenge, entry, ranks.flat());
}

async function describeRank(db: Database, entry: Entry, metric: Metric): Promise<Markdown[]> {
  const countOn = (board: string) =>
    countBoard(db, { challengeId: entry.challenge_id, metric, board }, entry.author_id);
  const [{ own }, { own: overall }] = [await countOn(entry.language), await countOn(OVERALL)];
  if (own === undefined || overall === undefined) return [];
  const ranks = markdown`By ${metric} you are **#${own.rank}** in ${languageName(entry.language)} and **#${overall.rank}** overall`;
  if (own.entryNumber === entry.number) return [markdown`${ranks}.`];
  return [markdown`${ranks}, with the ${describeScore(own.score, metric)} of entry no. ${own.entryNumber}.`];
}

export function renderVerdict(challenge: Challenge, entry: Entry, ranks: readonly Markdown[]): Draft {
  const { number, standing, verdict } = entry;
  const isTry = standing === "try";
  const buttons: APIButtonComponent[] = [
    button("Edit", controlId(isTry ? "try" : "submit", challenge.id, number)),
  ];
  if (isTry && verdict?.kind === "passed")
    buttons.unshift(button("Submit it", controlId("promote", challenge.id, number), ButtonStyle.Primary));
  if (!isTry) buttons.push(boardButton(challenge));
  return {
    lines: [
      ...(verdict === null ? [markdown`⏳ **Still being judged.**`] : describeVerdict(verdict, isTry)),
      ...UNRANKED_NOTES[standing],
      ...ranks,
    ],
    footer: markdown`${String(challenge.title)} · ${languageName(entry.language)} · ${isTry ? "a try" : `entry no. ${number}`}`,
    buttons,
  };
}

function describeVerdict(verdict: Verdict, isTry: boolean): Markdown[] {
  switch (verdict.kind) {
    case "passed": {
      const scores = `${counted(verdict.bytes, "byte")} · ${counted(verdict.steps, "step")}`;
      if (!isTry) return [markdown`✅ **Passed.** ${scores}`];
      return [
        markdown`✅ **The examples pass.** ${scores}`,
        ...describeReport(verdict.lastExample),
        markdown`This was only a try, so it is not ranked.`,
      ];
    }
    case "refused":
      return [markdown`❌ ${describeDiagnostic("Refused", verdict.diagnostic)}`];
    case "failed_example":
      return [markdown`❌ **Failed ${verdict.report.name}.**`, ...describeReport(verdict.report)];
    case "failed_hidden":
      return [
        markdown`❌ **Failed a hidden test.** ${FAILURE_KINDS[verdict.status]}.`,
        markdown`The examples pass. A hidden test shows nothing more, so look for a case that they do not cover.`,
      ];
    case "ended":
      return [markdown`❌ **Judging had to be stopped.** ${FAILURE_KINDS[verdict.status]}.`];
  }
}

export function describeReport(report: CaseReport | undefined): Markdown[] {
  if (report === undefined) return [];
  const { inputExcerpt, comparison, failure } = report;
  return [
    ...(inputExcerpt === "" ? [] : [markdown`Input: ${inlineCode(inputExcerpt.replaceAll("\n", "↵"))}`]),
    ...(failure ? [describeDiagnostic(FAILURE_TITLES[failure.status], failure.diagnostic)] : []),
    ...(comparison ? [codeBlock(sideBySide(comparison))] : []),
    ...(comparison?.difference ? [markdown`${describeDifference(comparison.difference)}`] : []),
    ...(failure && comparison && !comparison.difference ? [RIGHT_BUT_FAILED] : []),
  ];
}

/** Gives one line of plain text that quotes nothing of the program, so a host may see the line too. */
export function summarise({ number, standing, language, verdict }: ListedEntry): string {
  const mark = verdict === null ? "⏳" : verdict.kind === "passed" ? "✅" : "❌";
  const note = standing === "late" || standing === "removed" ? ` (${standing})` : "";
  return `${mark} ${standing === "try" ? "A try" : `Entry no. ${number}`} · ${languageName(language)} · ${gistOf(verdict)}${note}`;
}

function gistOf(verdict: Verdict | null): string {
  if (verdict === null) return "being judged";
  if (verdict.kind === "passed")
    return `${counted(verdict.bytes, "byte")}, ${counted(verdict.steps, "step")}`;
  if (verdict.kind === "failed_example") return `failed ${verdict.report.name}`;
  return { refused: "refused", failed_hidden: "failed a hidden test", ended: "stopped" }[verdict.kind];
}
