import { randomInt } from "node:crypto";
import type { RunRow } from "../db/schema.js";
import { MAX_SEED } from "../interpreters/host/random.js";
import type { Language } from "../interpreters/machine.js";
import type { Origin } from "../queue/context.js";
import { type Limits, stepLimit } from "../settings/limits.js";

// The columns that runs, debugger sessions and notices have in common.

type OriginColumns = Pick<RunRow, "bot_id" | "guild_id" | "channel_id" | "author_id" | "source_message_id">;
type ProgramColumns = Pick<
  RunRow,
  | "language"
  | "source"
  | "seed"
  | "max_steps"
  | "max_cpu_ms"
  | "max_memory_bytes"
  | "max_output_bytes"
  | "input_ended"
>;

export interface RunRequest {
  readonly language: Language;
  readonly source: string;
  /** With it, its end is the end of input and the run never asks. */
  readonly input: string | Uint8Array | undefined;
  /** The source came as a file, so nothing on the way can have changed its white space. */
  readonly isFromFile?: boolean;
}

export type Oversize = "source_too_large" | "input_too_large";

export function originColumns(origin: Origin): OriginColumns {
  return {
    bot_id: origin.botId,
    guild_id: origin.guildId,
    channel_id: origin.channelId,
    author_id: origin.authorId,
    source_message_id: origin.messageId,
  };
}

/** A request as it is stored, with a new seed and the limits that it keeps from now on. */
export function programColumns(
  request: RunRequest,
  limits: Limits,
): (ProgramColumns & { readonly input: Buffer }) | Oversize {
  const source = Buffer.from(request.source);
  const input = Buffer.from(request.input ?? "");
  if (source.length > limits.maxSourceBytes) return "source_too_large";
  if (input.length > limits.maxInputBytes) return "input_too_large";
  return {
    language: request.language.id,
    source,
    seed: randomInt(MAX_SEED + 1),
    max_steps: stepLimit(limits, request.language),
    max_cpu_ms: limits.maxCpuMs,
    max_memory_bytes: limits.maxMemoryBytes,
    max_output_bytes: limits.maxOutputBytes,
    input,
    input_ended: request.input !== undefined,
  };
}
