import { type Caller, callerColumns } from "../caller.js";
import { hasRow } from "../db/schema.js";
import { copySession } from "../debugger/copy.js";
import { languageOfId } from "../interpreters/registry.js";
import { admit, type Refusal } from "../queue/admission.js";
import { type Context, transact } from "../queue/context.js";
import { type Allowance, perMinute, refund, spend } from "../queue/rate-windows.js";
import { writing } from "../queue/storage.js";
import { queueTask } from "../queue/task-table.js";
import { copyRun } from "../runs/copy.js";
import type { Limits } from "../settings/limits.js";
import { ANIMATIONS, type Audience } from "./tables.js";

/** An animation costs as much as a run of a few seconds, and takes longer than that to watch. */
export const ANIMATIONS_PER_MINUTE = 5;

export type AnimateOutcome =
  | { readonly kind: "started"; readonly audience: Audience }
  | { readonly kind: "gone" | "not_owner" | "not_drawn" | "busy" }
  | { readonly kind: "too_often"; readonly retryAt: Date }
  | Refusal;

/**
 * Queues the animation of a run, or of the one in a debugger session, which will fill the caller's slot. Only the
 * run's author gets the `wanted` audience.
 */
export async function animateRun(
  context: Context,
  originId: string,
  caller: Caller,
  wanted: Audience,
): Promise<AnimateOutcome> {
  const copy =
    (await copyRun(context.db, originId, caller)) ?? (await copySession(context.db, originId, caller));
  if (copy === undefined) return { kind: "gone" };
  if (copy === "not_owner") return { kind: copy };
  const { program, isOwn, isInputWithheld, commandMessageId } = copy;
  if (languageOfId(program.language)?.drawn === undefined) return { kind: "not_drawn" };
  const audience = isOwn ? wanted : "not_author";

  return transact(context, async (db, afterwards): Promise<AnimateOutcome> => {
    if (await hasRow(db.selectFrom("animations").where("source_message_id", "=", caller.messageId)))
      return { kind: "started", audience };
    const refusal = await checkRoom({ ...context, db }, caller, program.source.length + program.input.length);
    if (refusal !== undefined) return refusal;
    const animation = await db
      .insertInto("animations")
      .values({
        ...program,
        ...callerColumns(caller),
        origin_id: originId,
        command_message_id: commandMessageId,
        audience,
        is_input_withheld: isInputWithheld,
        slot: caller.slot && JSON.stringify(caller.slot),
        // No animation ends within a quick slice, and only the other lanes' threads give their memory back.
        lane: "slow",
      })
      .returning(["id", "revision", "lane"])
      .executeTakeFirstOrThrow();
    queueTask(ANIMATIONS, animation, afterwards);
    return { kind: "started", audience };
  });
}

/** GIFs have an allowance as large as that for writing, but apart from it, so that they never cost a person a run. */
export function drawing(limits: Limits, userId: string, bytes: number): Allowance {
  return { ...writing(limits, userId, bytes), name: "animation-bytes" };
}

/** Spending comes first, because its lock makes a double press wait, and then see the first press's row. */
async function checkRoom(
  context: Context,
  caller: Caller,
  addedBytes: number,
): Promise<AnimateOutcome | undefined> {
  const { db, limits } = context;
  const { authorId } = caller;
  const allowances = [perMinute(authorId, "animations", ANIMATIONS_PER_MINUTE), drawing(limits, authorId, 0)];
  const exhausted = await spend(db, ...allowances);
  const underWay = db
    .selectFrom("animations")
    .where("author_id", "=", authorId)
    .where("state", "=", "drawing");
  let refusal: AnimateOutcome | undefined;
  if (exhausted !== undefined) refusal = { kind: "too_often", retryAt: exhausted.retryAt };
  else refusal = (await hasRow(underWay)) ? { kind: "busy" } : await admit(context, caller, addedBytes);
  if (refusal !== undefined) await refund(db, allowances);
  return refusal;
}
