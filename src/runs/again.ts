import type { Caller, Slot } from "../caller.js";
import { sourceOfBytes } from "../interpreters/kit/source-bytes.js";
import { languageOfId } from "../interpreters/registry.js";
import { admit, type Refusal } from "../queue/admission.js";
import type { Context } from "../queue/context.js";
import { changeRun } from "./change.js";
import { type RunRequest, type StartOutcome, startRun } from "./start.js";
import type { RunRow } from "./tables.js";

/** With the first budget, three more come to about twelve seconds of a worker's time for one program. */
export const MAX_CONTINUES = 3;

const REQUEST_COLUMNS = ["language", "source", "is_typed", "is_spoiler"] as const;

type Unavailable = "gone" | "not_author";
export type ContinueOutcome = "started" | "not_at_limit" | Unavailable | Refusal;

/** Starts a new run of the same program, with a new seed, open if the first was. Input is reused only if it was given up front. */
export async function runAgain(
  context: Context,
  runId: string,
  caller: Caller,
  slot: Slot | undefined,
): Promise<StartOutcome | Unavailable> {
  const run = await context.db
    .selectFrom("runs")
    .leftJoin("run_inputs", "run_inputs.message_id", "runs.source_message_id")
    .leftJoin("replies", (join) => join.onRef("replies.run_id", "=", "runs.id").on("number", "=", 1))
    .select([...REQUEST_COLUMNS, "runs.author_id", "opened_message_id", "input_ended", "bytes", "ending"])
    .where("id", "=", runId)
    .executeTakeFirst();
  if (run === undefined) return "gone";
  if (run.author_id !== caller.authorId) return "not_author";
  // Empty input has no row in `run_inputs`. It shows as input that has ended, in a run that never prompted.
  const hadEmptyInput = run.input_ended && run.ending !== null;
  const request = requestOf(run, run.bytes ?? (hadEmptyInput ? "" : undefined));
  if (request === undefined) return "gone";
  const isOpen = run.opened_message_id !== null && request.input === undefined;
  return startRun(context, { ...request, isOpen }, caller, { slot });
}

/** Starts the caller's own run of a program that ran in their channel, with a new seed and none of its input. */
export async function runCopy(
  context: Context,
  runId: string,
  input: Buffer | undefined,
  caller: Caller,
): Promise<StartOutcome | "gone"> {
  const run = await context.db
    .selectFrom("runs")
    .select(REQUEST_COLUMNS)
    .where((where) => where.and({ id: runId, bot_id: caller.botId, channel_id: caller.channelId }))
    .executeTakeFirst();
  const request = run && requestOf(run, input);
  if (request === undefined) return "gone";
  const slot: Slot | undefined = input ? { ...caller.slot, shownInput: [0, input.length] } : caller.slot;
  return startRun(context, request, caller, { slot });
}

/** Returns undefined if the run's language is no longer known. */
function requestOf(
  run: Pick<RunRow, (typeof REQUEST_COLUMNS)[number]>,
  input: RunRequest["input"],
): RunRequest | undefined {
  const language = languageOfId(run.language);
  const source = sourceOfBytes(run.source);
  return language && { language, source, input, isFromFile: !run.is_typed, isSpoiler: run.is_spoiler };
}

/** Gives a run that ended at its step limit the same budget of steps and time once more. */
export async function continueRun(
  context: Context,
  runId: string,
  caller: Caller,
  slot: Slot | undefined,
): Promise<ContinueOutcome> {
  const outcome = await changeRun(context, runId, async (change): Promise<ContinueOutcome> => {
    const { db, run } = change;
    if (run.author_id !== caller.authorId) return "not_author";
    const last = await db
      .selectFrom("replies")
      .innerJoin("runs", "runs.id", "replies.run_id")
      .select(["ending", "continue_count", "max_steps", "max_cpu_ms"])
      .select((column) => column("snapshot", "is", null).as("lacksSnapshot"))
      .where("run_id", "=", runId)
      .where("number", "=", run.reply_count)
      .executeTakeFirst();
    const isAtLimit = last?.ending?.kind === "failed" && last.ending.status === "step_limit";
    if (run.state !== "finished" || !isAtLimit || last.continue_count >= MAX_CONTINUES) return "not_at_limit";
    const refusal = await admit({ ...context, db }, caller);
    if (refusal !== undefined) return refusal;

    const budgets = last.continue_count + 1;
    if (last.lacksSnapshot) change.rewind();
    await change.wake(slot, {
      continue_count: budgets,
      max_steps: Math.min(Number.MAX_SAFE_INTEGER, last.max_steps + Math.round(last.max_steps / budgets)),
      max_cpu_ms: last.max_cpu_ms + Math.round(last.max_cpu_ms / budgets),
      told_finished: false,
      is_detached: caller.isDetached === true,
    });
    return "started";
  });
  return outcome ?? "gone";
}
