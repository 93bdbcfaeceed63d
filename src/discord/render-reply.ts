import { TimestampStyles, time } from "discord.js";
import type { Ending } from "../db/schema.js";
import type { Diagnostic } from "../interpreters/diagnostic.js";
import { findLanguage } from "../interpreters/registry.js";
import { counted } from "../interpreters/text.js";
import type { Reply } from "../runs/replies.js";
import { describePlace, END_OF_INPUT_NOTE, FAILURE_TITLES } from "../text/describe.js";
import type { Draft } from "./draft.js";
import { codeBlock, Markdown, markdown } from "./markdown.js";
import { promptButtons } from "./run-buttons.js";

export function renderReply(reply: Reply): Draft {
  const { ending, expires_at: expiresAt } = reply;
  if (ending !== null) {
    const status = ending.kind === "failed" ? ending.status.replace("_", " ") : ending.kind;
    const figures = [
      counted(reply.steps, "step"),
      describeDuration(reply.cpu_ms),
      counted(reply.source_bytes, "byte"),
    ];
    const footer = markdown`${languageName(reply)} · ${status === "halted" ? "finished" : status} · ${figures.join(" · ")}`;
    return { ...outputAndWarnings(reply), lines: describeEnding(ending, reply), footer };
  }
  const expiry = Markdown.trusted(
    expiresAt === null ? "" : ` · expires ${time(expiresAt, TimestampStyles.RelativeTime)}`,
  );
  return {
    ...outputAndWarnings(reply),
    lines: [markdown`**Waiting for input.** Reply to this message.`],
    footer: markdown`${languageName(reply)} · ${counted(reply.steps, "step")}${expiry}`,
    buttons: promptButtons(reply.run_id),
  };
}

/** What a prompt becomes once the run has moved on. */
export function renderClosedPrompt(reply: Reply): Draft {
  return {
    ...outputAndWarnings(reply),
    lines: [],
    footer: markdown`${languageName(reply)} · asked for input`,
  };
}

function outputAndWarnings({ output, warnings }: Reply): Pick<Draft, "output" | "asides"> {
  return { output, asides: warnings.map((warning) => describeDiagnostic("Warning", warning)) };
}

function describeEnding(ending: Ending, reply: Reply): Markdown[] {
  switch (ending.kind) {
    case "failed":
      return [describeDiagnostic(FAILURE_TITLES[ending.status], ending.diagnostic)];
    case "halted":
      if (ending.atEndOfInput) return [markdown`${END_OF_INPUT_NOTE}`];
      if (reply.output.length > 0) return [];
      return [reply.output_end_byte === 0 ? markdown`*No output.*` : markdown`*No more output.*`];
    case "stopped":
      return [markdown`**Stopped.**`];
    case "expired":
      return [markdown`**Expired.** No input came in time, so this run has ended.`];
    case "abandoned":
      return [
        markdown`**Gave up.** This run failed inside Tarpit several times. That is our fault, not your program's.`,
      ];
  }
}

function describeDiagnostic(title: string, diagnostic: Diagnostic): Markdown {
  const { message, excerpt, hint } = diagnostic;
  const parts = [
    markdown`**${title}**${describePlace(diagnostic)}: ${message}`,
    excerpt === undefined ? undefined : codeBlock(excerpt),
    hint === undefined ? undefined : markdown`${hint}`,
  ];
  return Markdown.trusted(parts.flatMap((part) => part?.text ?? []).join("\n"));
}

function languageName({ language }: Reply): string {
  return findLanguage(language)?.name ?? language;
}

function describeDuration(ms: number): string {
  return ms < 1000 ? `${Math.max(1, Math.round(ms))} ms` : `${(ms / 1000).toFixed(1)} s`;
}
