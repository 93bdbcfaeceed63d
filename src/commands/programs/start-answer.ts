import type { Draft } from "../../discord/draft.js";
import { markdown, timestamp } from "../../discord/markdown.js";
import { counted, describeBytes } from "../../interpreters/kit/text.js";
import type { Refusal } from "../../queue/admission.js";
import type { StartOutcome } from "../../runs/start.js";
import type { Limits } from "../../settings/limits.js";
import type { Answer } from "../answer.js";
import { pending, refuse, say } from "../answer.js";

export function answerStart(outcome: StartOutcome, { maxSourceBytes, maxInputBytes }: Limits): Answer {
  if (outcome === "started") return pending("public");
  if (typeof outcome === "object") return refuse(renderRefusal(outcome));
  const [what, limit] =
    outcome === "source_too_large" ? ["program", maxSourceBytes] : ["input", maxInputBytes];
  return say(markdown`That ${what} is larger than the limit of ${describeBytes(limit)}.`);
}

const REASONS: Readonly<Record<Refusal["reason"], (runs: string) => string>> = {
  user_rate: (runs) => `You have started ${runs} in a minute, which is the limit.`,
  server_rate: (runs) => `This server has started ${runs} in a minute, which is the limit.`,
  user_waiting: (runs) => `You have ${runs} waiting for input, which is the limit. Stopping one makes room.`,
  user_busy: (runs) => `You have ${runs} computing, which is the limit.`,
  server_busy: (runs) => `This server has ${runs} computing, which is the limit.`,
  backlog: () => "I have more programs waiting than I can run.",
};

export function renderRefusal({ reason, limit, retryAt }: Refusal): Draft {
  return say(markdown`${REASONS[reason](counted(limit, "run"))} Try again ${timestamp(retryAt, "R")}.`);
}
