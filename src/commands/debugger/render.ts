import type { Frame } from "../../debugger/frame.js";
import { clip, toAnsiText } from "../../debugger/screen/rows.js";
import { SCREEN_SIZES, screenOf } from "../../debugger/screen/screen.js";
import type { Session } from "../../debugger/session.js";
import { type Draft, MAX_CONTENT_LENGTH } from "../../discord/draft.js";
import { FENCE, Markdown, markdown } from "../../discord/markdown.js";
import type { Diagnostic } from "../../interpreters/kit/diagnostic.js";
import { END_OF_INPUT_NOTE, FAILURE_TITLES } from "../../text/describe.js";
import { languageName } from "../programs/language-option.js";
import { controlsOf } from "./controls.js";

/** Left for the outbox, which may have to say why it sent less. */
const SPARE_LENGTH = 100;
/** Escaping can double a sentence that quotes a program. */
const SENTENCE_CHARACTERS = 160;

const REMARKS: Readonly<Record<NonNullable<Session["remark"]>, Markdown>> = {
  input_withheld: markdown`This copy starts without the run's input, which the channel was not shown.`,
  too_slow: markdown`**That move was given up:** one of its steps outlasted the time limit.`,
  too_large: markdown`**That move was given up:** it needs more memory than a worker can give it.`,
  abandoned: markdown`**That move failed inside Tarpit several times.** That is our fault, not your program's.`,
};

/** The debugger's one message, as large a screen as fits. */
export function renderDebugger(session: Session): Draft {
  const { frame } = session;
  const heading = headingOf(session);
  const status = session.is_moving
    ? [markdown`**Moving…** step ${spell(session.reached_step)} so far.`]
    : statusOf(session);
  const room =
    MAX_CONTENT_LENGTH -
    SPARE_LENGTH -
    [heading, ...status].reduce((sum, { text }) => sum + text.length + 1, 0);
  const screen = frame === null ? [] : [fittedScreen(frame, room)];
  return { lines: [heading, ...screen, ...status], ...controlsOf(session) };
}

function headingOf({ language, frame, last_step: lastStep, copied_run_id: copiedRunId }: Session): Markdown {
  const total = lastStep === null ? "" : ` of ${spell(lastStep)}`;
  const step = frame === null ? "" : ` · step ${spell(frame.step)}${total}`;

  return markdown`**Debugging ${languageName(language)}**${step}${copiedRunId === null ? "" : " · your own copy"}`;
}

function fittedScreen(frame: Frame, room: number): Markdown {
  let block = "";
  for (const size of SCREEN_SIZES) {
    // The rows hold no controls but our colours. Runs of backticks are broken up, as in any code block.
    const text = toAnsiText(screenOf(frame, size)).replace(/`(?=`)/g, "`\u200b");
    block = `${FENCE}ansi\n${text}\n${FENCE}`;
    if (block.length <= room) break;
  }
  return Markdown.trusted(block);
}

function statusOf(session: Session): Markdown[] {
  const { frame, remark } = session;
  const reason = remark === null ? shortfallOf(session) : REMARKS[remark];
  return [reason, frame === null ? undefined : outlookOf(frame)].filter((line) => line !== undefined);
}

function shortfallOf({ goal, askedGoal, frame, max_cpu_ms: maxCpuMs }: Session): Markdown | undefined {
  if (goal.kind !== "step" || goal.shortfall === undefined) return undefined;
  if (goal.shortfall === "out_of_time")
    return markdown`This move stopped here, after ${maxCpuMs / 1000} s of computing.`;
  if (frame?.ending === undefined || askedGoal.kind === "step") return undefined;
  if (askedGoal.kind === "output") return markdown`There was no more output.`;
  const column = askedGoal.column === undefined ? "" : `, column ${askedGoal.column}`;
  return markdown`It did not come to line ${askedGoal.line - 1 + frame.firstLineLabel}${column}.`;
}

function outlookOf({ ending, obstacle, warning }: Frame): Markdown | undefined {
  if (ending?.kind === "failed") return describe(`${FAILURE_TITLES[ending.status]}:`, ending.diagnostic);
  if (ending !== undefined) return markdown`**Finished.** ${ending.atEndOfInput ? END_OF_INPUT_NOTE : ""}`;
  if (obstacle?.kind === "failed") return describe("The next step fails:", obstacle.diagnostic);
  const waiting = markdown`**The next step needs input.**`;
  return obstacle === undefined ? warning && describe("Warning:", warning) : waiting;
}

/** The screen shows where. */
function describe(title: string, { message, hint }: Diagnostic): Markdown {
  const sentence = markdown`**${Markdown.trusted(title)}** ${clip(message, SENTENCE_CHARACTERS)}`;
  return hint === undefined ? sentence : markdown`${sentence}\n${clip(hint, SENTENCE_CHARACTERS)}`;
}

function spell(count: number): string {
  return count.toLocaleString("en-US");
}
