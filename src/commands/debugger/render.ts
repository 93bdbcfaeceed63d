import type { Frame } from "../../debugger/frame.js";
import { clip, toAnsiText, toPlainText } from "../../debugger/screen/rows.js";
import { SCREEN_SIZES, screenOf } from "../../debugger/screen/screen.js";
import { isPrivateSession, type Session } from "../../debugger/session.js";
import { type Draft, type DraftFile, MAX_CONTENT_LENGTH } from "../../discord/draft.js";
import { FENCE, groupDigits, Markdown, markdown, separateBackticks } from "../../discord/markdown.js";
import { hideQuotes } from "../../discord/spoiler.js";
import type { Diagnostic } from "../../interpreters/kit/diagnostic.js";
import { counted } from "../../interpreters/kit/text.js";
import type { Language } from "../../interpreters/machine.js";
import { languageOfId } from "../../interpreters/registry.js";
import { END_OF_INPUT_NOTE, FAILURE_TITLES } from "../../text/describe.js";
import { nameLine, ownHint } from "../../text/own-lines.js";
import { PHONE_COLUMNS } from "../../text/phone.js";
import { languageName } from "../programs/language-option.js";
import { renderNotes, withOverruledLanguage } from "../programs/render-notes.js";
import { controlsOf } from "./controls.js";

/** These characters are left for the outbox, which may have to add a note on why it sent less. */
const SPARE_LENGTH = 100;
/** A sentence that quotes a program is cut this short, because escaping can double its length. */
const SENTENCE_CHARACTERS = 160;

const NO_PICTURE = markdown`*I need Attach Files to show this program as a picture.*`;

const REMARKS: Readonly<Record<NonNullable<Session["remark"]>, Markdown>> = {
  input_withheld: markdown`This copy starts without the run's input, which the channel was not shown.`,
  too_slow: markdown`**That move was given up:** one of its steps outlasted the time limit.`,
  too_large: markdown`**That move was given up:** it needs more memory than a worker can give it.`,
  abandoned: markdown`**That move failed inside Tarpit several times.** That is our fault, not your program's.`,
};

/** Renders the debugger's message, with the largest screen that fits. */
export function renderDebugger(session: Session): Draft {
  const { frame, is_spoiler: isSpoiler } = session;
  // How the command was read matters until the person has moved on.
  const notes = frame?.step === 0 ? session.notes : null;
  const heading = headingOf(session);
  const status = session.is_moving
    ? [markdown`**Moving…** step ${groupDigits(session.reached_step)} so far.`]
    : [...statusOf(session), ...renderNotes(notes)];
  const lengthOf = (part: Markdown): number => (isSpoiler ? hideQuotes(part) : part).text.length;
  const footer = markdown`The program has ${Markdown.trusted(counted(session.sourceBytes ?? 0, "byte"))}`;
  const usedLength = [heading, ...status, footer].reduce((sum, part) => sum + lengthOf(part) + 1, 0);
  const room = MAX_CONTENT_LENGTH - SPARE_LENGTH - usedLength;
  const screen = frame === null ? [] : [fittedScreen(frame, (block) => lengthOf(block) <= room)];
  return {
    lines: [heading, ...screen, ...status],
    ...(session.sourceBytes !== undefined && { footer }),
    ...withOverruledLanguage(controlsOf(session), notes, {
      commandName: "debug",
      messageId: session.source_message_id,
    }),
    files: picturesOf(session),
    isSpoiler,
    guildId: session.guild_id,
    ...(isPrivateSession(session)
      ? { isPrivate: true, quotesOthers: session.copied_run_id !== null }
      : { revealId: `reveal-debugger:${session.id}` }),
  };
}

/** Shows the code in place of a picture, for a channel in which the bot may not attach one. */
export function renderDebuggerAsText(session: Session): Draft {
  const { frame } = session;
  if (frame?.picture === undefined) return renderDebugger(session);
  return { ...renderDebugger({ ...session, frame: { ...frame, picture: undefined } }), note: NO_PICTURE };
}

function picturesOf({ frame, picture: data }: Session): DraftFile[] {
  if (data === null || frame?.picture === undefined) return [];
  const { description, shownText: quoted } = frame.picture;
  return [{ name: `step-${frame.step}.png`, data, contentType: "image/png", description, quoted }];
}

function headingOf({ language, frame, last_step: lastStep, copied_run_id: copiedRunId }: Session): Markdown {
  const total = lastStep === null ? "" : ` of ${groupDigits(lastStep)}`;
  const step = frame === null ? "" : ` · step ${groupDigits(frame.step)}${total}`;
  // The name is the bot's own wording, so a spoiler leaves the heading readable.
  const name = Markdown.trusted(markdown`${languageName(language)}`.text);
  return markdown`**Debugging ${name}**${Markdown.trusted(step)}${copiedRunId === null ? "" : markdown` · your own copy`}`;
}

function fittedScreen(frame: Frame, fits: (block: Markdown) => boolean): Markdown {
  let block = markdown``;
  for (const size of SCREEN_SIZES) {
    const rows = screenOf(frame, size, PHONE_COLUMNS);
    // The rows hold no control characters except the colour codes, which `codeBlock` would make visible.
    const text = separateBackticks(toAnsiText(rows));
    block = Markdown.trusted(`${FENCE}ansi\n${text}\n${FENCE}`, toPlainText(rows));
    if (fits(block)) break;
  }
  return block;
}

function statusOf(session: Session): Markdown[] {
  const { frame, remark } = session;
  const language = languageOfId(session.language);
  const reason = remark === null ? describeShortfall(session, language) : REMARKS[remark];
  return [reason, frame === null ? undefined : describeWhatFollows(frame, language)].filter(
    (line) => line !== undefined,
  );
}

/** Says why the last move stopped short of its goal, if it did. */
function describeShortfall(
  { goal, askedGoal, frame, max_cpu_ms: maxCpuMs }: Session,
  language: Language | undefined,
): Markdown | undefined {
  if (goal.kind !== "step" || goal.shortfall === undefined) return undefined;
  if (goal.shortfall === "out_of_time")
    return markdown`This move stopped here, after ${maxCpuMs / 1000} s of computing.`;
  if (frame?.ending === undefined || askedGoal.kind === "step") return undefined;
  if (askedGoal.kind === "output") return markdown`There was no more output.`;
  const column = askedGoal.column === undefined ? "" : `, column ${askedGoal.column}`;
  return markdown`It did not come to ${Markdown.trusted(nameLine(askedGoal.line, language))}${column}.`;
}

function describeWhatFollows(
  { ending, obstacle, warning }: Frame,
  language: Language | undefined,
): Markdown | undefined {
  if (ending?.kind === "failed")
    return describeBriefly(`${FAILURE_TITLES[ending.status]}:`, ending.diagnostic, language);
  if (ending !== undefined) return markdown`**Finished.** ${ending.atEndOfInput ? END_OF_INPUT_NOTE : ""}`;
  if (obstacle?.kind === "failed")
    return describeBriefly("The next step fails:", obstacle.diagnostic, language);
  const waiting = markdown`**The next step needs input.**`;
  return obstacle === undefined ? warning && describeBriefly("Warning:", warning, language) : waiting;
}

/** Leaves out the diagnostic's place and excerpt, because the screen shows both. */
function describeBriefly(title: string, diagnostic: Diagnostic, language: Language | undefined): Markdown {
  const [message, hint] = [diagnostic.message, ownHint(diagnostic, language)];
  const sentence = markdown`**${Markdown.trusted(title)}** ${clip(message, SENTENCE_CHARACTERS)}`;
  return hint === undefined ? sentence : markdown`${sentence}\n${clip(hint, SENTENCE_CHARACTERS)}`;
}
