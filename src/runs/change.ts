import type { UpdateObject } from "kysely";
import {
  type Database,
  type Ending,
  type Lane,
  type RunRow,
  secondsFromNow,
  type Tables,
} from "../db/schema.js";
import type { Diagnostic } from "../interpreters/diagnostic.js";
import type { RunContext } from "./context.js";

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
] as const;

type LockedRun = Pick<RunRow, (typeof LOCKED_COLUMNS)[number]>;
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
      .where("id", "=", runId)
      .forUpdate()
      .executeTakeFirst();
    change = run && new RunChange(db, run, context);
    return change && decide(change);
  });
  await change?.dispatchJob?.();
  return result;
}

/** The three ways a run can move: on to another slice, to a prompt, or to its end. */
export class RunChange {
  dispatchJob: (() => Promise<void>) | undefined;
  private columns: Columns = {};

  constructor(
    readonly db: Database,
    public run: LockedRun,
    private readonly context: RunContext,
  ) {}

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

  async resume(lane: Lane): Promise<void> {
    await this.move({ state: "running", lane, expires_at: null });
    const job = { runId: this.run.id, revision: this.run.revision + 1 };
    this.dispatchJob = () => this.context.dispatch.slice(lane, job);
  }

  async prompt(): Promise<void> {
    await this.reply(undefined, {
      state: "waiting",
      expires_at: secondsFromNow(this.context.limits.inputWaitSeconds),
    });
  }

  async finish(ending: Ending): Promise<void> {
    await this.reply(ending, { state: "finished", snapshot: null, expires_at: null });
  }

  private async reply(ending: Ending | undefined, columns: Columns): Promise<void> {
    const { run } = this;
    const number = run.reply_count + 1;
    await this.db
      .insertInto("replies")
      .values({
        run_id: run.id,
        number,
        reply_to_message_id: run.last_message_id,
        output_start_byte: run.shown_output_bytes,
        output_end_byte: run.output_bytes,
        warnings: JSON.stringify(run.unshown_warnings),
        ending: ending && JSON.stringify(ending),
        steps: run.steps,
        cpu_ms: run.cpu_ms,
      })
      .execute();
    await this.move({
      ...columns,
      reply_count: number,
      shown_output_bytes: run.output_bytes,
      unshown_warnings: "[]",
    });
    this.dispatchJob = () => this.context.dispatch.reply(run.bot_id, { runId: run.id, number });
  }

  private async move(columns: Columns): Promise<void> {
    await this.db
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
