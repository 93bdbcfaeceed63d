import { type QueryCreator, sql, type UpdateObject } from "kysely";
import type { Caller, Slot } from "../caller.js";
import { type Database, secondsFromNow, type Tables } from "../db/schema.js";
import { runsFinished } from "../monitoring/metrics.js";
import { type Context, transact } from "../queue/context.js";
import type { Lane } from "../queue/dispatch.js";
import type { LockedChange } from "../queue/driver.js";
import { revise } from "../queue/task-table.js";
import type { ComputedSlice } from "./compute-slice.js";
import { assignContributions } from "./contributions.js";
import { joinStandardError } from "./standard-error.js";
import { type Ending, RUNS, type RunRow } from "./tables.js";

/** A run's delivery has a reply's number as its revision. Replies count from 1, so this asks for the live message. */
export const LIVE_UPDATE = 0;
/** A run that ends sooner needs no live message. The default of `live_after` gives a new run the same delay. */
const FIRST_LIVE_SECONDS = 1;
/** This is often enough to look alive, and well within what Discord allows a channel. */
const LIVE_INTERVAL_SECONDS = 2;

/** A channel takes about one message a second, so more prompts than this would only keep everyone there waiting. */
export const MAX_OWED_PROMPTS = 3;

/** A change of state needs these columns, and none of the large ones. */
const LOCKED_COLUMNS = [
  "id",
  "bot_id",
  "channel_id",
  "author_id",
  "opened_message_id",
  "payer_id",
  "last_message_id",
  "state",
  "revision",
  "steps",
  "cpu_ms",
  "input_bytes",
  "input_ended",
  "undo_points",
  "output_bytes",
  "output_offset_bytes",
  "shown_output_bytes",
  "unshown_warnings",
  "reply_count",
  "slot",
] as const;

export type LockedRun = Pick<RunRow, (typeof LOCKED_COLUMNS)[number]> & { readonly isLiveDue: boolean };
type Columns = UpdateObject<Tables, "runs">;

/** How far a run has got. */
type Progress = Pick<ComputedSlice, "steps" | "cpuMs" | "inputReadBytes" | "newWarnings"> & {
  /** If this is undefined, the stored snapshot stays. */
  readonly snapshot: Buffer | null | undefined;
  readonly outputBytes: number;
};

export function lockRun(db: Database, { id }: { readonly id: string }): Promise<LockedRun | undefined> {
  return db
    .selectFrom("runs")
    .select(LOCKED_COLUMNS)
    .select(sql<boolean>`live_after < now()`.as("isLiveDue"))
    .where("id", "=", id)
    .forUpdate()
    .executeTakeFirst();
}

/** Locks a run at whatever revision it has, and lets `decide` change it. Returns undefined if the run is gone. */
export function changeRun<Result>(
  context: Context,
  runId: string,
  decide: (change: RunChange) => Promise<Result>,
): Promise<Result | undefined> {
  return transact(context, async (db, afterwards) => {
    const locked = await lockRun(db, { id: runId });
    return locked && decide(new RunChange({ db, limits: context.limits, locked, afterwards }));
  });
}

/** A run changes state in one of three ways: `resume` for another slice, `prompt` for input, or `finish`. */
export class RunChange {
  readonly db: Database;
  run: LockedRun;
  private columns: Columns = {};
  /** This is known only if the change records a slice. */
  private inputReadBytes: number | undefined;
  /** The rows that go with the new state are added to this statement, so that all of it is one round trip. */
  private statement: QueryCreator<Tables>;

  constructor(private readonly change: LockedChange<LockedRun>) {
    this.db = change.db;
    this.run = change.locked;
    this.statement = change.db;
  }

  /** The output is saved with the change of state that follows. */
  addOutput(bytes: Buffer, endByte: number): void {
    this.statement = this.statement.with("output", (db) =>
      db.insertInto("run_outputs").values({ run_id: this.run.id, end_byte: endByte, bytes }),
    );
  }

  /** The progress is saved with the change of state that follows. */
  record(progress: Progress): void {
    const totals = { steps: progress.steps, cpu_ms: progress.cpuMs, output_bytes: progress.outputBytes };
    const warnings = joinStandardError([...this.run.unshown_warnings, ...progress.newWarnings]);
    this.inputReadBytes = progress.inputReadBytes;
    this.run = { ...this.run, ...totals, unshown_warnings: warnings };
    this.columns = {
      ...totals,
      ...(progress.snapshot !== undefined && {
        snapshot: progress.snapshot,
        input_read_bytes: progress.inputReadBytes,
      }),
      unshown_warnings: JSON.stringify(warnings),
    };
  }

  /** A run is a function of its source, seed and input, so it can always be rebuilt by replay, up to any step. */
  rewind({ steps, cpuMs }: Pick<Progress, "steps" | "cpuMs"> = { steps: 0, cpuMs: 0 }): void {
    const outputBytes = this.run.output_bytes;
    // Standard error that has not been shown is taken back, as the output is.
    const warnings = this.run.unshown_warnings.filter(({ isStandardError }) => !isStandardError);
    this.run = { ...this.run, unshown_warnings: warnings };
    this.record({ snapshot: null, steps, cpuMs, inputReadBytes: 0, outputBytes, newWarnings: [] });
  }

  /** The reply that this change makes will fill the slot. */
  useSlot(slot: Slot): void {
    this.run = { ...this.run, slot };
  }

  /** Sends the run to a lane because a person has acted on it. */
  async wake(slot: Slot | undefined, columns: Columns, lane: Lane = "quick"): Promise<void> {
    await this.resume(lane, {
      payer_id: null,
      ...columns,
      slot: slot === undefined ? null : JSON.stringify(slot),
      live_after: secondsFromNow(FIRST_LIVE_SECONDS),
    });
  }

  /** Sends the run round the slow lane again, and asks for its live message if that is due. */
  async takeAnotherTurn(): Promise<void> {
    if (!this.run.isLiveDue) return this.resume("slow");
    await this.resume("slow", { live_after: secondsFromNow(LIVE_INTERVAL_SECONDS) });
    this.deliver(LIVE_UPDATE);
  }

  /** Asks for the live message now. */
  showLive(): void {
    this.deliver(LIVE_UPDATE);
  }

  async resume(lane: Lane, columns: Columns = {}): Promise<void> {
    await this.save({ ...columns, state: "running", lane, expires_at: null });
  }

  async prompt(): Promise<void> {
    const columns = this.waiting();
    if (await this.extendOwedPrompt())
      await this.save({ ...columns, shown_output_bytes: this.run.output_bytes });
    else await this.reply(undefined, columns);
  }

  /** Repeats a waiting run's prompt, with its output, as the response to a press. */
  async promptAgain({ messageId, slot, isDetached }: Caller): Promise<void> {
    const shownBytes = await findPromptStart(this);
    this.run = {
      ...this.run,
      shown_output_bytes: shownBytes,
      last_message_id: messageId,
      slot: slot ?? null,
    };
    await this.reply(undefined, {
      ...this.waiting(),
      last_message_id: messageId,
      is_detached: isDetached === true,
    });
  }

  /** A finished run keeps a snapshot only so that Continue can start from there. */
  async finish(ending: Ending, snapshot: Buffer | null = null): Promise<void> {
    this.change.afterwards.push(async () => runsFinished.inc({ outcome: outcomeLabel(ending) }));
    await this.reply(ending, { state: "finished", snapshot, expires_at: null });
  }

  private waiting(): Columns {
    return { state: "waiting", expires_at: secondsFromNow(this.change.limits.inputWaitSeconds) };
  }

  private async showContributionsIn(replyNumber: number): Promise<void> {
    if (this.run.opened_message_id !== null)
      await assignContributions(this.db, this.run.id, replyNumber, this.inputReadBytes);
  }

  private async reply(ending: Ending | undefined, columns: Columns): Promise<void> {
    const { run } = this;
    const number = run.reply_count + 1;
    await this.showContributionsIn(number);
    this.statement = this.statement.with("reply", (db) =>
      db.insertInto("replies").values({
        run_id: run.id,
        number,
        reply_to_message_id: run.last_message_id,
        output_start_byte: run.shown_output_bytes,
        output_end_byte: run.output_bytes,
        warnings: JSON.stringify(run.unshown_warnings),
        ending: ending && JSON.stringify(ending),
        steps: run.steps,
        cpu_ms: run.cpu_ms,
        message_id: run.slot?.messageId,
        slot: run.slot ? JSON.stringify(run.slot) : undefined,
      }),
    );
    await this.save({
      ...columns,
      shown_output_bytes: run.output_bytes,
      unshown_warnings: "[]",
      reply_count: number,
      slot: null,
    });
    this.deliver(number);
  }

  /**
   * Input can come faster than a channel takes prompts, so a run that owes several adds its news to the last of them. The
   * bot sends them in order, and the lock on the earlier ones keeps it from starting on the last one meanwhile.
   */
  private async extendOwedPrompt(): Promise<boolean> {
    const { run } = this;
    // Standard error can come with every prompt, so it waits for the next reply.
    const hasWarnings = run.unshown_warnings.some(({ isStandardError }) => !isStandardError);
    if (run.reply_count < MAX_OWED_PROMPTS || run.slot !== null || hasWarnings) return false;
    const earlierOwed = sql<number>`(select count(*) from (
      select from replies where run_id = ${run.id} and number < ${run.reply_count} and state <> 'done' for share) as owed)`;
    const { numUpdatedRows } = await this.db
      .updateTable("replies")
      .set({
        reply_to_message_id: run.last_message_id,
        output_end_byte: run.output_bytes,
        steps: run.steps,
        cpu_ms: run.cpu_ms,
      })
      .where((where) => where.and({ run_id: run.id, number: run.reply_count, state: "owed" }))
      .where("ending", "is", null)
      .where("message_id", "is", null)
      .where(earlierOwed, ">=", MAX_OWED_PROMPTS - 1)
      .executeTakeFirstOrThrow();
    if (numUpdatedRows > 0n) await this.showContributionsIn(run.reply_count);
    return numUpdatedRows > 0n;
  }

  private deliver(replyNumber: number): void {
    const { id, bot_id: botId } = this.run;
    this.change.afterwards.push((dispatch) =>
      dispatch.delivery(botId, { kind: "run", id, revision: replyNumber }),
    );
  }

  private async save(columns: Columns): Promise<void> {
    await revise(this.statement, RUNS, this.run, { ...this.columns, ...columns }, this.change.afterwards);
  }
}

/** Gives the byte of output at which the run's question starts. A run that computes has yet to show its question. */
export async function findPromptStart({ db, run }: RunChange): Promise<number> {
  if (run.state !== "waiting") return run.shown_output_bytes;
  const prompt = await db
    .selectFrom("replies")
    .select("output_start_byte")
    .where("run_id", "=", run.id)
    .where("number", "=", run.reply_count)
    .executeTakeFirst();
  return prompt?.output_start_byte ?? run.shown_output_bytes;
}

/** How the metrics name an ending. */
export function outcomeLabel(ending: Ending): string {
  return ending.kind === "failed" ? ending.status : ending.kind === "halted" ? "ok" : ending.kind;
}
