import { type QueryCreator, sql, type UpdateObject } from "kysely";
import {
  type Database,
  type Ending,
  type Lane,
  type RunRow,
  type Slot,
  secondsFromNow,
  type Tables,
} from "../db/schema.js";
import type { Diagnostic } from "../interpreters/kit/diagnostic.js";
import { runsFinished } from "../monitoring/metrics.js";
import { LIVE_UPDATE, type RunContext } from "../queue/context.js";

/** A run that answers sooner needs no live message. The column's default says the same for a new run. */
const FIRST_LIVE_SECONDS = 1;
/** Fast enough to look alive, and well within what Discord allows a channel. */
const LIVE_INTERVAL_SECONDS = 2;

/** Everything that a change of state needs, and none of the large columns. */
const LOCKED_COLUMNS = [
  "id",
  "bot_id",
  "author_id",
  "last_message_id",
  "state",
  "revision",
  "steps",
  "cpu_ms",
  "input_bytes",
  "input_ended",
  "output_bytes",
  "shown_output_bytes",
  "unshown_warnings",
  "reply_count",
  "slot",
] as const;

type LockedRun = Pick<RunRow, (typeof LOCKED_COLUMNS)[number]> & { readonly isLiveDue: boolean };
type Columns = UpdateObject<Tables, "runs">;

/** How far a run has got. */
export interface Progress {
  readonly snapshot: Buffer | null;
  readonly steps: number;
  readonly cpuMs: number;
  readonly inputReadBytes: number;
  readonly outputBytes: number;
  readonly newWarnings: readonly Diagnostic[];
}

/** Locks a run and lets `decide` move it. The job that the move calls for is queued once it is committed. */
export async function changeRun<Result>(
  context: RunContext,
  runId: string,
  decide: (change: RunChange) => Promise<Result>,
): Promise<Result | undefined> {
  let change: RunChange | undefined;
  const result = await context.db.transaction().execute(async (db) => {
    const run = await db
      .selectFrom("runs")
      .select(LOCKED_COLUMNS)
      .select(sql<boolean>`live_after < now()`.as("isLiveDue"))
      .where("id", "=", runId)
      .forUpdate()
      .executeTakeFirst();
    change = run && new RunChange(db, run, context);
    return change && decide(change);
  });
  if (change?.outcome !== undefined) runsFinished.inc({ outcome: change.outcome });
  await change?.dispatchJob?.();
  return result;
}

/** The three ways a run can move: on to another slice, to a prompt, or to its end. */
export class RunChange {
  dispatchJob: (() => Promise<void>) | undefined;
  /** How the run ended, if this change ends it. */
  outcome: string | undefined;
  private columns: Columns = {};
  /** The rows that go with the move are added to this, so that all of it is one round trip. */
  private statement: QueryCreator<Tables>;

  constructor(
    readonly db: Database,
    public run: LockedRun,
    private readonly context: RunContext,
  ) {
    this.statement = db;
  }

  /** Saved with the move that follows. */
  addOutput(bytes: Buffer, endByte: number): void {
    this.statement = this.statement.with("output", (db) =>
      db.insertInto("run_outputs").values({ run_id: this.run.id, end_byte: endByte, bytes }),
    );
  }

  /** Saved with the move that follows. */
  record(progress: Progress): void {
    const totals = { steps: progress.steps, cpu_ms: progress.cpuMs, output_bytes: progress.outputBytes };
    const warnings = [...this.run.unshown_warnings, ...progress.newWarnings];
    this.run = { ...this.run, ...totals, unshown_warnings: warnings };
    this.columns = {
      ...totals,
      snapshot: progress.snapshot,
      input_read_bytes: progress.inputReadBytes,
      unshown_warnings: JSON.stringify(warnings),
    };
  }

  /** A run is a function of its source, seed and input, so it can always be rebuilt from the start. */
  rewind(): void {
    const outputBytes = this.run.output_bytes;
    this.record({ snapshot: null, steps: 0, cpuMs: 0, inputReadBytes: 0, outputBytes, newWarnings: [] });
  }

  /** For the reply that this change makes. */
  useSlot(slot: Slot): void {
    this.run = { ...this.run, slot };
  }

  /** Sets a run going that was waiting or had finished. */
  async wake(slot: Slot | undefined, columns: Columns): Promise<void> {
    await this.resume("quick", {
      ...columns,
      slot: slot === undefined ? null : JSON.stringify(slot),
      live_after: secondsFromNow(FIRST_LIVE_SECONDS),
    });
  }

  /** After a slice that ran out of time. */
  async takeAnotherTurn(): Promise<void> {
    const { run, context } = this;
    if (!run.isLiveDue) return this.resume("slow");
    await this.resume("slow", { live_after: secondsFromNow(LIVE_INTERVAL_SECONDS) });
    const dispatchSlice = this.dispatchJob;
    this.dispatchJob = async () => {
      await dispatchSlice?.();
      await context.dispatch.reply(run.bot_id, { runId: run.id, number: LIVE_UPDATE });
    };
  }

  async resume(lane: Lane, columns: Columns = {}): Promise<void> {
    await this.move({ ...columns, state: "running", lane, expires_at: null });
    const job = { runId: this.run.id, revision: this.run.revision + 1 };
    this.dispatchJob = () => this.context.dispatch.slice(lane, job);
  }

  async prompt(): Promise<void> {
    await this.reply(undefined, {
      state: "waiting",
      expires_at: secondsFromNow(this.context.limits.inputWaitSeconds),
    });
  }

  /** A snapshot is kept only to continue from. */
  async finish(ending: Ending, snapshot: Buffer | null = null): Promise<void> {
    this.outcome = ending.kind === "failed" ? ending.status : ending.kind === "halted" ? "ok" : ending.kind;
    await this.reply(ending, { state: "finished", snapshot, expires_at: null });
  }

  private async reply(ending: Ending | undefined, columns: Columns): Promise<void> {
    const { run } = this;
    const number = run.reply_count + 1;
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
    await this.move({
      ...columns,
      reply_count: number,
      slot: null,
      shown_output_bytes: run.output_bytes,
      unshown_warnings: "[]",
    });
    this.dispatchJob = () => this.context.dispatch.reply(run.bot_id, { runId: run.id, number });
  }

  private async move(columns: Columns): Promise<void> {
    await this.statement
      .updateTable("runs")
      .set({
        ...this.columns,
        ...columns,
        revision: this.run.revision + 1,
        attempts: 0,
        changed_at: secondsFromNow(0),
      })
      .where("id", "=", this.run.id)
      .execute();
  }
}
