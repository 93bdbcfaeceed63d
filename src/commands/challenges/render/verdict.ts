import type { APIButtonComponent } from "discord.js";
import { countBoard, OVERALL } from "../../../challenges/boards.js";
import { type Challenge, metricsOf } from "../../../challenges/challenges.js";
import { hadClosedBy } from "../../../challenges/closing.js";
import type { Entry, ListedEntry } from "../../../challenges/entries.js";
import { describeDifference, sideBySide } from "../../../challenges/judge/side-by-side.js";
import { STOP_CAUSES } from "../../../challenges/judge/stopped.js";
import { findWhyApart } from "../../../challenges/own/kept-versions.js";
import { boardOf } from "../../../challenges/own/names.js";
import type { CaseReport, Metric, Verdict } from "../../../challenges/shapes.js";
import type { Database } from "../../../db/schema.js";
import { button } from "../../../discord/components.js";
import type { Draft } from "../../../discord/draft.js";
import { codeBlock, inlineCode, type Markdown, markdown } from "../../../discord/markdown.js";
import { sourceOfBytes } from "../../../interpreters/kit/source-bytes.js";
import { counted } from "../../../interpreters/kit/text.js";
import { languageOfId } from "../../../interpreters/registry.js";
import { countedBytes } from "../../../interpreters/size.js";
import { LINE_BREAK_MARK } from "../../../text/blank-lines.js";
import { FAILURE_TITLES } from "../../../text/describe.js";
import { languageName } from "../../programs/language-option.js";
import { describeDiagnostic } from "../../runs/render.js";
import { describeOwnLanguage } from "./own-language.js";
import {
  boardButton,
  controlId,
  describeScore,
  faultButton,
  fromChallenge,
  LATE_RULE,
  METRIC_NAMES,
  promoteButton,
} from "./wording.js";

const FAILURE_KINDS = { ...STOP_CAUSES, wrong_output: "Wrong output" };

const INPUT_ENDS = {
  line_break: ", which ends in a line break",
  no_line_break: ", with no line break at its end",
};

const RIGHT_BUT_FAILED = markdown`The output is right, but the program must also end without an error.`;

const UNRANKED_NOTES: Readonly<Record<Exclude<Entry["standing"], "try">, readonly Markdown[]>> = {
  timely: [],
  late: [markdown`It came after the deadline, so it is not ranked.`],
  removed: [markdown`A host has removed it, so it is not ranked.`],
};

/** A verdict can quote the program, so only the entry's author may be shown it. */
export async function loadVerdict(db: Database, challenge: Challenge, entry: Entry): Promise<Draft> {
  const isRanked = entry.standing === "timely" && entry.verdict?.kind === "passed";
  const metrics = isRanked ? metricsOf(challenge.scoring) : [];
  const ranks = await Promise.all(metrics.map((metric) => describeRank(db, entry, metric)));
  return renderVerdict(challenge, entry, [
    ...ranks.flat(),
    ...(await describeOwnLanguage(db, challenge, entry)),
  ]);
}

async function describeRank(db: Database, entry: Entry, metric: Metric): Promise<Markdown[]> {
  const countOn = (board: string) =>
    countBoard(db, { challengeId: entry.challenge_id, metric, board }, entry.author_id);
  const [{ own }, { own: overall }] = [await countOn(boardOf(entry.language)), await countOn(OVERALL)];
  if (own === undefined) return [];
  const isApart = (await findWhyApart(db, entry.challenge_id, entry.language, metric)) !== undefined;
  const andOverall = overall === undefined || isApart ? "" : markdown` and **#${overall.rank}** overall`;
  const ranks = markdown`By ${METRIC_NAMES[metric]} you are **#${own.rank}** in ${languageName(entry.language)}${andOverall}`;
  if (own.entryNumber === entry.number) return [markdown`${ranks}.`];
  return [markdown`${ranks}, with the ${describeScore(own.score, metric)} of entry no. ${own.entryNumber}.`];
}

export function renderVerdict(challenge: Challenge, entry: Entry, ranks: readonly Markdown[]): Draft {
  const { number, standing, verdict } = entry;
  const isTry = standing === "try";
  return {
    lines: [
      ...(verdict === null
        ? [markdown`⏳ **Still being judged.**`]
        : describeVerdict(verdict, entry, challenge.is_draft)),
      ...(isTry ? describeTry(challenge, verdict) : UNRANKED_NOTES[standing]),
      ...ranks,
    ],
    footer: markdown`${String(challenge.title)} · ${languageName(entry.language)}${describeSize(entry)} · ${isTry ? "a try" : `entry no. ${number}`}`,
    buttons: buttonsOf(challenge, entry),
    // What a checker prints is a host's text, so the server's filter reads it.
    ...(verdict?.kind === "failed_example" && verdict.report.checkerExcerpt ? fromChallenge(challenge) : {}),
  };
}

/** A verdict that passes gives the size among its scores. */
function describeSize({ verdict, source, language }: Entry): string {
  if (verdict?.kind === "passed") return "";
  return ` · ${counted(countedBytes(sourceOfBytes(source), languageOfId(language)), "byte")}`;
}

function describeTry(challenge: Challenge, verdict: Verdict | null): Markdown[] {
  if (challenge.is_draft) return [markdown`A try of a draft runs every test, and is never ranked.`];
  if (hadClosedBy(challenge, Date.now()))
    return [markdown`**The deadline has passed,** so this was only a try. ${LATE_RULE}`];
  return verdict?.kind === "passed" ? [markdown`This was only a try, so it is not ranked.`] : [];
}

function buttonsOf(
  challenge: Challenge,
  { number, standing, verdict, language }: Entry,
): APIButtonComponent[] {
  const isTry = standing === "try";
  return [
    ...(isTry && !challenge.is_draft && (verdict?.kind === "passed" || verdict?.kind === "checker_failed")
      ? [promoteButton(challenge, number)]
      : []),
    button("Edit", controlId(isTry ? "try" : "submit", challenge.id, number)),
    ...(verdict?.kind === "failed_example" &&
    verdict.report.failure?.status !== "syntax_error" &&
    languageOfId(language)?.engine === undefined
      ? [button("Debug", controlId("debug", challenge.id, number))]
      : []),
    ...(challenge.is_draft && verdict?.kind === "checker_failed" ? [faultButton(challenge)] : []),
    ...(isTry ? [] : [boardButton(challenge)]),
  ];
}

function describeVerdict(verdict: Verdict, { standing, language }: Entry, isDraft: boolean): Markdown[] {
  switch (verdict.kind) {
    case "passed": {
      const scores = `${counted(verdict.bytes, "byte")} · ${counted(verdict.steps, "step")}`;
      if (standing !== "try" || isDraft) return [markdown`✅ **Passed.** ${scores}`];
      return [markdown`✅ **The examples pass.** ${scores}`, ...describeReport(verdict.lastExample)];
    }
    case "refused":
      return [markdown`❌ ${describeDiagnostic("Refused", verdict.diagnostic, language)}`];
    case "failed_example":
      return [markdown`❌ **Failed ${verdict.report.name}.**`, ...describeReport(verdict.report, language)];
    case "failed_hidden":
      return [
        markdown`❌ **Failed a hidden test.** ${FAILURE_KINDS[verdict.status]}.`,
        markdown`The examples pass. A hidden test shows nothing more, so look for a case that they do not cover.`,
      ];
    case "checker_failed":
      if (isDraft) return [markdown`⚠️ **The draft's checker failed.** Mend it with \`/challenge edit\`.`];
      return [
        markdown`⚠️ **The challenge's checker failed.** That is the host's error, not yours, and the hosts are told.`,
        standing === "try"
          ? markdown`You can still submit it. An entry keeps its time, and is judged when the checker is mended.`
          : markdown`Your entry keeps its time, and is judged again when the checker is mended. **My entries** will have the verdict.`,
      ];
    case "ended":
      return [markdown`❌ **Judging had to be stopped.** ${FAILURE_KINDS[verdict.status]}.`];
  }
}

export function describeReport(report: CaseReport | undefined, languageId?: string): Markdown[] {
  if (report === undefined) return [];
  const { comparison, failure, checkerExcerpt } = report;
  return [
    ...describeInput(report),
    ...(failure ? [describeDiagnostic(FAILURE_TITLES[failure.status], failure.diagnostic, languageId)] : []),
    ...(comparison ? [codeBlock(sideBySide(comparison))] : []),
    ...(comparison?.difference ? [markdown`${describeDifference(comparison.difference)}`] : []),
    ...(failure && comparison && !comparison.difference && !comparison.isChecked ? [RIGHT_BUT_FAILED] : []),
    ...(checkerExcerpt === undefined ? [] : describeObjection(checkerExcerpt)),
  ];
}

function describeObjection(checkerExcerpt: string): Markdown[] {
  if (checkerExcerpt === "") return [markdown`The checker does not accept that, and prints no reason.`];
  return [markdown`The checker says:`, codeBlock(checkerExcerpt)];
}

function describeInput({ inputExcerpt, inputEnd }: CaseReport): Markdown[] {
  if (inputExcerpt === "") return [];
  const input = inlineCode(inputExcerpt.replaceAll("\n", LINE_BREAK_MARK));
  return [markdown`Input: ${input}${inputEnd === undefined ? "" : INPUT_ENDS[inputEnd]}`];
}

/** Gives one line of plain text that quotes nothing of the program, so a host may see the line too. */
export function summarise({ number, standing, language, verdict }: ListedEntry): string {
  const mark =
    verdict === null || verdict.kind === "checker_failed" ? "⏳" : verdict.kind === "passed" ? "✅" : "❌";
  const note = standing === "late" || standing === "removed" ? ` (${standing})` : "";
  return `${mark} ${standing === "try" ? "A try" : `Entry no. ${number}`} · ${languageName(language)} · ${gistOf(verdict)}${note}`;
}

function gistOf(verdict: Verdict | null): string {
  if (verdict === null) return "being judged";
  if (verdict.kind === "passed")
    return `${counted(verdict.bytes, "byte")}, ${counted(verdict.steps, "step")}`;
  if (verdict.kind === "failed_example") return `failed ${verdict.report.name}`;
  return {
    refused: "refused",
    failed_hidden: "failed a hidden test",
    checker_failed: "waits for the checker to be mended",
    ended: "stopped",
  }[verdict.kind];
}
