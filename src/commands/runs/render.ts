import type { APIButtonComponent } from "discord.js";
import type { Slot } from "../../caller.js";
import { inRows } from "../../discord/button-rows.js";
import { type Draft, isCrowded } from "../../discord/draft.js";
import { codeBlock, joinMarkdown, Markdown, markdown, timestamp } from "../../discord/markdown.js";
import type { Diagnostic } from "../../interpreters/kit/diagnostic.js";
import { counted } from "../../interpreters/kit/text.js";
import { languageOfId } from "../../interpreters/registry.js";
import { isAttached } from "../../languages/names.js";
import { MAX_CONTINUES } from "../../runs/again.js";
import type { FollowUpTerms } from "../../runs/follow-ups.js";
import type { LiveRun } from "../../runs/live.js";
import type { Notes } from "../../runs/notes.js";
import type { Reply } from "../../runs/replies.js";
import type { Ending } from "../../runs/tables.js";
import { END_OF_INPUT_NOTE, FAILURE_TITLES } from "../../text/describe.js";
import { describeOwnPlace, ownHint } from "../../text/own-lines.js";
import { narrowExcerpt } from "../../text/phone.js";
import { withoutTerminalCodes } from "../../text/terminal-codes.js";
import { asPreview } from "../languages/render-preview.js";
import { languageName } from "../programs/language-option.js";
import { renderEcho } from "../programs/render-echo.js";
import { renderNotes, withOverruledLanguage } from "../programs/render-notes.js";
import { answerButtons, type Offers, promptButtons, revealId, stopButton } from "./buttons.js";
import { describeWait } from "./prompt.js";
import { describeContributions } from "./render-contributions.js";
import { crashFile, describeCrash, describeStandardError, showReport } from "./render-crash.js";

export function renderReply(
  reply: Reply,
  canReadReplies = true,
  terms: FollowUpTerms = { kind: "off" },
): Draft {
  const { ending, expires_at: expiresAt } = reply;
  if (ending !== null) return renderEnded(reply, ending);
  const expiry = expiresAt === null ? "" : markdown` · expires ${timestamp(expiresAt, "R")}`;
  const offers: Offers = {
    undoAt: reply.canUndo ? reply.number : undefined,
    canOpen: hasOnlookers(reply) && reply.contributions === undefined,
  };
  return {
    ...bodyOf(reply),
    lines: [describeWait(reply, canReadReplies, terms)],
    footer: markdown`${languageName(reply.language)} · ${describeSteps(reply)}${expiry}`,
    ...rowsOf(reply, promptButtons(reply.run_id, offers)),
  };
}

/** An interpreter chooses how long its crash is. One that would crowd the message goes into a file. */
function renderEnded(reply: Reply, ending: Ending): Draft {
  const render = (shown: Ending): Draft => {
    const answer = renderAnswer(reply, shown);
    return reply.notes?.preview ? asPreview(answer, reply, reply.notes.preview) : answer;
  };
  const whole = render(ending);
  const isCrash = ending.kind === "failed" && languageOfId(reply.language)?.engine !== undefined;
  if (!isCrash || !isCrowded(whole)) return whole;
  const brief = render({ ...ending, diagnostic: { message: ending.diagnostic.message } });
  return { ...brief, files: [...(brief.files ?? []), crashFile(ending.diagnostic, reply.warnings)] };
}

function renderAnswer(reply: Reply, ending: Ending): Draft {
  const status = ending.kind === "failed" ? ending.status.replace("_", " ") : ending.kind;
  const figures = [
    counted(reply.steps, "step"),
    describeDuration(reply.cpu_ms),
    counted(reply.source_bytes, "byte"),
  ];
  const canContinue = status === "step limit" && reply.continue_count < MAX_CONTINUES;
  const offers: Offers = {
    // A run that expired was not ended by its input, and its author has left.
    undoAt: reply.canUndo && status !== "expired" ? reply.number : undefined,
    canRunWithInput: languageOfId(reply.language)?.readsAllInputFirst === true && status !== "syntax error",
    lacksDebugger: languageOfId(reply.language)?.engine !== undefined,
    canAnimate: languageOfId(reply.language)?.drawn !== undefined && status !== "syntax error",
    canCopy: hasOnlookers(reply),
    canSave:
      Boolean(reply.guild_id) &&
      !reply.is_detached &&
      !isAttached(reply.language) &&
      status !== "syntax error",
  };
  const hadNoInput = offers.canRunWithInput && reply.input_bytes === 0;
  return {
    ...bodyOf(reply),
    lines: [
      ...describeEnding(ending, reply),
      ...(hadNoInput ? [markdown`*It ran with empty input.*`] : []),
      ...describeContributions(reply.contributions).late,
    ],
    footer: markdown`${languageName(reply.language)} · ${Markdown.trusted(status === "halted" ? "finished" : status)} · ${Markdown.trusted(figures.join(" · "))}`,
    ...rowsOf(reply, answerButtons(reply.run_id, canContinue, offers)),
  };
}

function hasOnlookers({ guild_id: guildId, is_detached: isDetached }: Reply): boolean {
  return Boolean(guildId) || isDetached;
}

/** Renders a prompt, or an answer that was continued or undone, as it looks once the run has moved on. */
export function renderClosedPrompt(reply: Reply, wasUndone = false): Draft {
  const usualNote =
    reply.ending === null ? markdown`asked for input` : markdown`continued after ${describeSteps(reply)}`;
  const note = wasUndone ? markdown`undone` : usualNote;
  return { ...bodyOf(reply), lines: [], footer: markdown`${languageName(reply.language)} · ${note}` };
}

export function renderLive(run: LiveRun): Draft {
  return {
    heading: renderEcho(run.echo, languageOfId(run.language), run.output.length > 0).heading,
    output: shownOutputOf(run),
    isOutputPartial: true,
    isOutputRunaway: true,
    asides: describeUndo(run.slot),
    lines: [markdown`**Running…**`],
    footer: markdown`${languageName(run.language)} · ${describeSteps(run)} so far`,
    buttons: [stopButton(run.id)],
    isSpoiler: run.is_spoiler,
    guildId: run.guild_id,
    revealId: revealId(run.id, run.reply_count + 1),
  };
}

function bodyOf(reply: Reply): Omit<Draft, "lines"> {
  const { echo, language, output, slot, warnings } = reply;
  const { heading = [], files } = renderEcho(echo, languageOfId(language), output.length > 0);
  return {
    heading: [...describeContributions(reply.contributions).taken, ...heading],
    files,
    output: shownOutputOf(reply),
    isOutputRunaway: wasCutOff(reply.ending),
    asides: [
      ...renderNotes(notesOf(reply)),
      ...describeUndo(slot),
      ...warnings.flatMap((warning) => describeWarning(warning, language)),
    ],
    isSpoiler: reply.is_spoiler,
    guildId: reply.guild_id,
    revealId: revealId(reply.run_id, reply.number),
  };
}

/** Interpreters colour their prompts and errors for a terminal. In a built-in language, every byte is the program's. */
function shownOutputOf({ language, output }: Reply | LiveRun): Buffer {
  return languageOfId(language)?.engine === undefined ? output : withoutTerminalCodes(output);
}

function describeWarning(warning: Diagnostic, languageId: string): Markdown[] {
  return warning.isStandardError
    ? describeStandardError(warning.message)
    : [describeDiagnostic("Warning", warning, languageId)];
}

/** Only the first reply says how the command was read. */
function notesOf({ number, notes }: Reply): Notes | null {
  return number === 1 ? notes : null;
}

function rowsOf(reply: Reply, buttons: APIButtonComponent[]): Pick<Draft, "buttons" | "moreRows"> {
  const subject = { commandName: "run", messageId: reply.source_message_id };
  return withOverruledLanguage(inRows(buttons), notesOf(reply), subject);
}

/** The input is not quoted, since it may be a slip that its author has deleted. */
function describeUndo(slot: Slot | null): Markdown[] {
  if (slot?.undone === undefined) return [];
  return [
    slot.undone === "end" ? markdown`*Took back End input.*` : markdown`*Took back input ${slot.undone}.*`,
  ];
}

function wasCutOff(ending: Ending | null): boolean {
  return ending?.kind === "stopped" || (ending?.kind === "failed" && ending.status.endsWith("_limit"));
}

function describeEnding(ending: Ending, reply: Reply): Markdown[] {
  switch (ending.kind) {
    case "failed": {
      const mayBeMangled = ending.status === "syntax_error" && reply.is_typed;
      const hint = mayBeMangled ? languageOfId(reply.language)?.typedSourceHint : undefined;
      const diagnostic = describeDiagnostic(FAILURE_TITLES[ending.status], ending.diagnostic, reply.language);
      return hint === undefined ? [diagnostic] : [diagnostic, markdown`${hint}`];
    }
    case "halted":
      if (ending.atEndOfInput) return [markdown`${END_OF_INPUT_NOTE}`];
      if (reply.output.length > 0) return [];
      return [reply.output_end_byte === 0 ? markdown`*No output.*` : markdown`*No more output.*`];
    case "stopped":
      if (ending.wasForgotten)
        return [
          markdown`**Stopped.** A participant asked to be forgotten, and the run cannot go on without their replies.`,
        ];
      return [markdown`**Stopped.**`];
    case "expired":
      return [markdown`**Expired.** No input came in time, so this run has ended.`];
    case "abandoned":
      return [
        markdown`**Gave up.** This run failed inside Tarpit several times. That is our fault, not your program's.`,
      ];
  }
}

/** Lines are numbered as the language of `languageId` numbers them. */
export function describeDiagnostic(title: string, diagnostic: Diagnostic, languageId = ""): Markdown {
  const { message, excerpt, traceback } = diagnostic;
  const language = languageOfId(languageId);
  const hint = ownHint(diagnostic, language);
  return joinMarkdown(
    [
      markdown`**${title}**${describeOwnPlace(diagnostic, language)}: ${language?.engine ? describeCrash(message) : message}`,
      ...(excerpt === undefined ? [] : [codeBlock(narrowExcerpt(excerpt))]),
      ...(traceback ? [showReport(traceback)] : []),
      ...(hint === undefined ? [] : [markdown`${hint}`]),
    ],
    "\n",
  );
}

function describeSteps({ steps }: { readonly steps: number }): Markdown {
  return Markdown.trusted(counted(steps, "step"));
}

function describeDuration(ms: number): string {
  return ms < 1000 ? `${Math.max(1, Math.round(ms))} ms` : `${(ms / 1000).toFixed(1)} s`;
}
