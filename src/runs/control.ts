import type { Caller, Slot } from "../caller.js";
import { admitInput, type Refusal } from "../queue/admission.js";
import type { Context } from "../queue/context.js";
import type { Lane } from "../queue/dispatch.js";
import { oneLargeAtATime } from "../queue/storage.js";
import { spellEscapes } from "../text/escapes.js";
import { changeRun, type LockedRun, type RunChange } from "./change.js";
import { MIN_SHOWN_CONTRIBUTION_LENGTH } from "./contributions.js";
import {
  chargeLastParticipant,
  isParticipantOf,
  maxParticipantInputBytes,
  sumParticipantBytes,
} from "./participants.js";
import { MAX_SHOWN_INPUT_LENGTH } from "./replies.js";
import { REPLY_BYTES } from "./tables.js";
import { withUndoPoint } from "./undo.js";

const INPUT_ENDED = { input_ended: true, follow_up_until: null } as const;

type InputColumns = Partial<
  {
    input_bytes: number;
    last_message_id: string;
    is_detached: boolean;
    payer_id: string | null;
  } & typeof INPUT_ENDED
>;

/** `slot_taken` means the same as `done`, and also that the next reply will fill the slot that was offered. */
export type ControlOutcome = "done" | "slot_taken" | "not_author" | "finished";
export type InputOutcome =
  ControlOutcome | "empty" | "input_ended" | "input_too_large" | "participant_input_too_large";

export interface ExactInput {
  readonly bytes: Buffer;
  /** If this is true, the input ends after these bytes. */
  readonly isLast: boolean;
  /** Input that was hidden as a spoiler hides the run's answers from then on. */
  readonly isSpoiler?: boolean;
  /** Only a form's input has a slot. If the run is waiting, its next reply fills the slot and shows the input. */
  readonly slot?: Slot | undefined;
}

export interface PressOptions {
  readonly isModerator?: boolean;
  /** The next reply fills this slot, if the run is waiting. */
  readonly slot?: Slot | undefined;
}

/** Adds a message's lines to a run's input. A run that is computing finds the lines at its next read. */
export async function giveInput(
  context: Context,
  runId: string,
  text: string,
  caller: Caller,
  isSpoiler = false,
): Promise<InputOutcome | Refusal> {
  const bytes = Buffer.from(text === "" ? "" : `${text}\n`);
  return giveExactInput(context, runId, { bytes, isLast: false, isSpoiler }, caller);
}

export function giveExactInput(
  context: Context,
  runId: string,
  input: ExactInput,
  caller: Caller,
): Promise<InputOutcome | Refusal> {
  return oneLargeAtATime(input.bytes.length, () => storeInput(context, runId, input, caller));
}

async function storeInput(
  context: Context,
  runId: string,
  input: ExactInput,
  caller: Caller,
): Promise<InputOutcome | Refusal> {
  const outcome = await changeRun(context, runId, async (change) => {
    const { db, run } = change;
    const isParticipant = isParticipantOf(run, caller);
    if (isParticipant ? input.isLast : run.author_id !== caller.authorId) return "not_author";
    if (run.state === "finished") return "finished";
    if (input.bytes.length === 0 && !input.isLast) return "empty";
    if (run.input_ended) return "input_ended";
    const addedBytes = input.bytes.length;
    const own = isParticipant ? await sumParticipantBytes(db, run.id, caller.authorId) : undefined;
    if (own && own.inputBytes + addedBytes > maxParticipantInputBytes(context.limits))
      return "participant_input_too_large";
    if (run.input_bytes + addedBytes > context.limits.maxInputBytes) return "input_too_large";
    const heldBytes = own?.heldBytes ?? run.input_bytes + REPLY_BYTES * run.reply_count;
    const lane = await admitInput({ ...context, db }, caller.authorId, heldBytes, addedBytes + REPLY_BYTES);
    return typeof lane === "object" ? lane : appendInput(change, input, caller, lane);
  });
  return outcome ?? "finished";
}

async function appendInput(
  change: RunChange,
  { bytes, isLast, isSpoiler, slot }: ExactInput,
  caller: Caller,
  lane: Lane,
): Promise<ControlOutcome> {
  const { db, run } = change;
  const [isOpen, isParticipant] = [run.opened_message_id !== null, isParticipantOf(run, caller)];
  const endByte = run.input_bytes + bytes.length;
  if (bytes.length > 0) {
    const isUnseen = slot !== undefined && spellEscapes(bytes).length > shownLengthIn(run);
    const chunk = { run_id: run.id, end_byte: endByte, bytes, message_id: caller.messageId };
    const added = await db
      .insertInto("run_inputs")
      .values({ ...chunk, is_unseen: isUnseen, author_id: isOpen ? caller.authorId : null })
      .onConflict((conflict) => conflict.column("message_id").doNothing())
      .returning("end_byte")
      .executeTakeFirst();
    if (added === undefined) return "done";
  }
  if (isParticipant)
    await chargeLastParticipant(db, { id: run.id, input_bytes: endByte }, bytes.length + REPLY_BYTES);
  const columns = {
    input_bytes: endByte,
    last_message_id: caller.messageId,
    is_detached: caller.isDetached === true,
    payer_id: isParticipant ? caller.authorId : null,
    ...(isLast && INPUT_ENDED),
    ...(isSpoiler && { is_spoiler: true }),
  };
  // An open run's reply shows all of its input anyway.
  const echoing: Slot | undefined =
    slot && !isOpen ? { ...slot, shownInput: [run.input_bytes, endByte] } : slot;
  return storeInputColumns(change, columns, echoing, lane);
}

/** Gives how much of a form's input the channel is sure to see. */
function shownLengthIn(run: LockedRun): number {
  if (run.opened_message_id !== null) return MIN_SHOWN_CONTRIBUTION_LENGTH;
  return run.state === "waiting" ? MAX_SHOWN_INPUT_LENGTH : 0;
}

export function endInput(
  context: Context,
  runId: string,
  userId: string,
  { slot }: PressOptions = {},
): Promise<ControlOutcome> {
  return asAuthor(context, runId, userId, false, async (change) =>
    change.run.input_ended ? "done" : storeInputColumns(change, INPUT_ENDED, slot),
  );
}

export function stopRun(
  context: Context,
  runId: string,
  userId: string,
  { isModerator = false, slot }: PressOptions = {},
): Promise<ControlOutcome> {
  return asAuthor(context, runId, userId, isModerator, async (change): Promise<ControlOutcome> => {
    const takesSlot = slot !== undefined && change.run.state === "waiting";
    if (takesSlot) change.useSlot(slot);
    await change.finish({ kind: "stopped" });
    return takesSlot ? "slot_taken" : "done";
  });
}

/** Tells whether this person may give the run input now, and changes nothing. */
export async function checkControl(
  { db }: Context,
  runId: string,
  userId: string,
  isParticipant = false,
): Promise<ControlOutcome> {
  const run = await db
    .selectFrom("runs")
    .select(["author_id", "state"])
    .where("id", "=", runId)
    .executeTakeFirst();
  if (run !== undefined && run.author_id !== userId && !isParticipant) return "not_author";
  return run === undefined || run.state === "finished" ? "finished" : "done";
}

/** Returns true only the first time that the author writes to a finished run, so that they are told only once. */
export async function claimFinishedNotice({ db }: Context, runId: string, userId: string): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable("runs")
    .set({ told_finished: true })
    .where("id", "=", runId)
    .where("author_id", "=", userId)
    .where("told_finished", "=", false)
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0n;
}

async function asAuthor<Outcome>(
  context: Context,
  runId: string,
  userId: string,
  mayActForAuthor: boolean,
  act: (change: RunChange) => Promise<Outcome>,
): Promise<Outcome | ControlOutcome> {
  const outcome = await changeRun(context, runId, async (change) => {
    if (change.run.author_id !== userId && !mayActForAuthor) return "not_author";
    return change.run.state === "finished" ? "finished" : act(change);
  });
  return outcome ?? "finished";
}

/** A computing run keeps its revision here, or the slice under way would be thrown away. */
async function storeInputColumns(
  change: RunChange,
  inputColumns: InputColumns,
  slot: Slot | undefined,
  lane?: Lane,
): Promise<ControlOutcome> {
  const columns = { ...inputColumns, undo_points: await withUndoPoint(change) };
  if (change.run.state !== "waiting") {
    await change.db.updateTable("runs").set(columns).where("id", "=", change.run.id).execute();
    return "done";
  }
  await change.wake(slot, columns, lane);
  return slot === undefined ? "done" : "slot_taken";
}
