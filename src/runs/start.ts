import { randomInt } from "node:crypto";
import type { Insertable } from "kysely";
import { type Caller, callerColumns, type Slot } from "../caller.js";
import { hasRow } from "../db/schema.js";
import { MAX_SEED } from "../interpreters/host/random.js";
import { bytesOfSource } from "../interpreters/kit/source-bytes.js";
import type { Language } from "../interpreters/machine.js";
import { countedBytes } from "../interpreters/size.js";
import { findUnusable, type NewVersion, storeVersion, type Unusable } from "../languages/versions.js";
import { admit, type Refusal } from "../queue/admission.js";
import { type Context, transact } from "../queue/context.js";
import type { SliceBudget } from "../queue/slice-budget.js";
import { queueTask } from "../queue/task-table.js";
import { type Limits, stepLimit } from "../settings/limits.js";
import type { ProgramRequest } from "./compute-slice.js";
import { type Notes, notesColumn } from "./notes.js";
import { findUnopenable, type Unopenable } from "./participants.js";
import { type ProgramColumns, type ReadingColumns, RUNS } from "./tables.js";

export interface RunRequest {
  readonly language: Language;
  readonly source: string;
  /** If input is given here, the program gets no more, and the run never prompts. */
  readonly input: string | Uint8Array | undefined;
  /** A source from a file is exact, whereas Discord may change the white space of a typed source. */
  readonly isFromFile?: boolean;
  /** The source or the input was hidden as a spoiler. */
  readonly isSpoiler?: boolean | undefined;
  readonly notes?: Notes | undefined;
  /** Anyone in the channel may give an open run input. */
  readonly isOpen?: boolean | undefined;
  /** If the language's interpreter came attached and is not stored yet, it is stored with the run. */
  readonly newVersion?: NewVersion | undefined;
}

type Oversize = "source_too_large" | "input_too_large";

export interface StartOptions {
  /** Where the first reply goes, if not in a new message. */
  readonly slot?: Slot | undefined;
  /** A digest of the typed command's text lets the bot tell a later edit from a pin. */
  readonly messageDigest?: string | undefined;
}

export type StartOutcome = "started" | Oversize | Unopenable | Unusable | "no_debugger" | Refusal;

/** Stores a run and queues its first slice. A message that arrives twice still makes only one run. */
export async function startRun(
  context: Context,
  request: RunRequest,
  caller: Caller,
  { slot, messageDigest }: StartOptions = {},
): Promise<StartOutcome> {
  const program = programColumns(request, context.limits);
  if (typeof program === "string") return program;
  const { input, ...columns } = program;
  const unopenable = request.isOpen ? findUnopenable(caller, program.input_ended) : undefined;
  if (unopenable !== undefined) return unopenable;

  return transact(context, async (db, afterwards): Promise<StartOutcome> => {
    const refusal = await admitProgram({ ...context, db }, caller, program, request.newVersion);
    if (refusal !== undefined) {
      const isRepeat = await hasRow(db.selectFrom("runs").where("source_message_id", "=", caller.messageId));
      return isRepeat ? "started" : refusal;
    }
    const run = await db
      .insertInto("runs")
      .values({
        ...callerColumns(caller),
        ...columns,
        is_detached: caller.isDetached,
        opened_message_id: request.isOpen ? caller.messageId : null,
        last_message_id: caller.messageId,
        message_digest: messageDigest,
        slot: slot && JSON.stringify(slot),
        is_typed: !request.isFromFile,
        input_bytes: input.length,
      })
      .onConflict((conflict) => conflict.column("source_message_id").doNothing())
      .returning(["id", "revision", "lane"])
      .executeTakeFirst();
    if (run === undefined) return "started";
    if (input.length > 0) {
      const chunk = { run_id: run.id, end_byte: input.length, bytes: input, message_id: caller.messageId };
      await db.insertInto("run_inputs").values(chunk).execute();
    }
    queueTask(RUNS, run, afterwards);
    return "started";
  });
}

/** Admits a run or a debugger as `admit` does, if its language can be used, and stores an interpreter that came with it. */
export async function admitProgram(
  context: Context,
  caller: Caller,
  { language, source, input }: Pick<ProgramColumns, "language" | "source"> & { readonly input: Buffer },
  newVersion?: NewVersion,
): Promise<Unusable | Refusal | undefined> {
  const addedBytes = source.length + input.length + (newVersion?.data.length ?? 0);
  const unusable = newVersion === undefined ? await findUnusable(context, language) : undefined;
  const refusal = unusable ?? (await admit(context, caller, addedBytes));
  if (refusal === undefined && newVersion !== undefined) await storeVersion(context.db, newVersion);
  return refusal;
}

/** Turns a request into columns, with a new seed and the limits that the program keeps from now on. */
export function programColumns(
  request: RunRequest,
  limits: Limits,
): (ProgramColumns & Insertable<ReadingColumns> & { readonly input: Buffer }) | Oversize {
  const source = Buffer.from(bytesOfSource(request.source));
  const input = Buffer.from(request.input ?? "");
  if (source.length > limits.maxSourceBytes) return "source_too_large";
  if (input.length > limits.maxInputBytes) return "input_too_large";
  return {
    language: request.language.id,
    source,
    counted_bytes: countedBytes(request.source, request.language),
    is_spoiler: request.isSpoiler,
    notes: notesColumn(request.notes),
    seed: randomInt(MAX_SEED + 1),
    max_steps: stepLimit(limits, request.language),
    max_cpu_ms: limits.maxCpuMs,
    max_memory_bytes: limits.maxMemoryBytes,
    max_output_bytes: limits.maxOutputBytes,
    input,
    // Such a program would ask for input before it showed why, even if it has no use for any.
    input_ended: request.input !== undefined || request.language.readsAllInputFirst === true,
  };
}

/** Turns a stored program into the part of a thread's request that runs and debugger moves share. */
export function programOf(
  row: ProgramColumns & { readonly cpu_ms: number },
): Omit<ProgramRequest, "input" | keyof SliceBudget> {
  return {
    languageId: row.language,
    source: row.source,
    seed: row.seed,
    limits: {
      maxSteps: row.max_steps,
      maxCpuMs: row.max_cpu_ms,
      maxMemoryBytes: row.max_memory_bytes,
      maxOutputBytes: row.max_output_bytes,
    },
    hasInputEnded: row.input_ended,
    cpuMs: row.cpu_ms,
  };
}
