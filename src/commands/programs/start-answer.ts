import { markdown } from "../../discord/markdown.js";
import { renderRefusal } from "../../discord/render-refusal.js";
import { describeBytes } from "../../interpreters/kit/text.js";
import type { StartOutcome } from "../../runs/start.js";
import type { Limits } from "../../settings/limits.js";
import type { Answer } from "../command.js";

export function answerStart(outcome: StartOutcome, { maxSourceBytes, maxInputBytes }: Limits): Answer {
  if (outcome === "started") return { pending: "public" };
  if (typeof outcome === "object") return { refusal: renderRefusal(outcome) };
  const [what, limit] =
    outcome === "source_too_large" ? ["program", maxSourceBytes] : ["input", maxInputBytes];
  return { lines: [markdown`That ${what} is larger than the limit of ${describeBytes(limit)}.`] };
}
