import { type Selectable, sql } from "kysely";
import type { Caller } from "../caller.js";
import { countRows, type Database, hasRow, type Tables } from "../db/schema.js";
import { bytesOfSource, sourceOfBytes } from "../interpreters/kit/source-bytes.js";
import { isOwnId } from "../interpreters/own/id.js";
import { languageOfId } from "../interpreters/registry.js";
import { normalise } from "../interpreters/size.js";
import { findUnusable, type Unusable } from "../languages/versions.js";
import { admit, type Refusal } from "../queue/admission.js";
import { type Context, transact } from "../queue/context.js";
import { spend } from "../queue/rate-windows.js";
import { type Notes, notesColumn } from "../runs/notes.js";
import { type Page, pageWithin, refreshBests } from "./boards.js";
import { type Challenge, loadSecrets, lockChallenge, touchCard } from "./challenges.js";
import { askedBy, startJudging } from "./judgings.js";
import { ENTRIES_PER_HOUR, ENTRY_OVERHEAD_BYTES } from "./limits.js";
import { keepEntryVersion } from "./own/kept-versions.js";
import { findLackOfRoomForEntry, type LackOfRoom } from "./room.js";
import type { Program } from "./shapes.js";

const HOUR_SECONDS = 3600;

export type Entry = Selectable<Tables["challenge_entries"]>;
export type ListedEntry = Omit<Entry, "source" | "source_message_id" | "tests_version" | "is_budgeted">;

export interface Submission {
  readonly challengeId: string;
  readonly program: Program;
  readonly isTry: boolean;
  /** The time at which the entry reached Discord, which may be well before it is stored. */
  readonly arrivedAt: Date;
  readonly notes?: Notes;
}

export type SubmitOutcome =
  | "taken"
  | "deleted"
  | LackOfRoom
  | Unusable
  | "checker_off"
  | Refusal
  | { readonly kind: "out_of_attempts"; readonly attemptsRenewAt: Date };

/** Stores an entry and queues its judging. Each version of a message makes only one entry, however often it arrives. */
export function submitEntry(
  context: Context,
  submission: Submission,
  caller: Caller,
): Promise<SubmitOutcome> {
  const { challengeId, program, arrivedAt } = submission;
  const { messageId, editedAtMs } = caller;
  const versionId = editedAtMs === undefined ? messageId : `${messageId}/${editedAtMs}`;
  return transact(context, async (db, afterwards) => {
    const challenge = await lockChallenge(db, challengeId);
    if (challenge === undefined) return "deleted";
    const isTry = submission.isTry || challenge.is_draft;
    if (await hasRow(db.selectFrom("challenge_entries").where("source_message_id", "=", versionId)))
      return "taken";
    const unusable = await findUnusable({ ...context, db }, program.language);
    if (unusable !== undefined) return unusable;
    if (await isCheckerOff({ ...context, db }, challenge)) return "checker_off";
    const source = Buffer.from(bytesOfSource(normalise(program.code, languageOfId(program.language))));
    // Tries are not kept for long, so they take none of the server's storage.
    const keptBytes = isTry ? 0 : source.length + ENTRY_OVERHEAD_BYTES;
    const lack = isTry
      ? undefined
      : await findLackOfRoomForEntry({ ...context, db }, challenge, caller.authorId, keptBytes);
    if (lack !== undefined) return lack;
    const refusal = await admit(
      { ...context, db },
      { ...caller, guildId: challenge.guild_id },
      source.length,
    );
    if (refusal !== undefined) return refusal;
    const attempts = { name: `entries-${challengeId}`, count: ENTRIES_PER_HOUR, seconds: HOUR_SECONDS };
    const exhausted = isTry ? undefined : await spend(db, { ...attempts, ownerId: caller.authorId });
    if (exhausted !== undefined) return { kind: "out_of_attempts", attemptsRenewAt: exhausted.retryAt };

    if (!isTry) await keepEntryVersion(db, challengeId, program.language);
    const { entry_count: number } = await db
      .updateTable("challenges")
      .set({ entry_count: sql`entry_count + 1`, entry_bytes: sql`entry_bytes + ${keptBytes}` })
      .where("id", "=", challengeId)
      .returning("entry_count")
      .executeTakeFirstOrThrow();
    await db
      .insertInto("challenge_entries")
      .values({
        challenge_id: challengeId,
        number,
        author_id: caller.authorId,
        source_message_id: versionId,
        language: program.language,
        source,
        standing: isTry ? "try" : arrivedAt <= challenge.deadline ? "timely" : "late",
        arrived_at: arrivedAt,
      })
      .execute();
    // A host's try of a draft is judged as an entry is, on the hidden tests too.
    const kind = isTry && !challenge.is_draft ? "try" : "entry";
    const entry = { challenge_id: challengeId, entry_number: number, kind } as const;
    const notes = notesColumn(submission.notes);
    await startJudging(db, { ...askedBy(caller, challenge.guild_id), ...entry, notes }, afterwards);
    return "taken";
  });
}

/** With own languages turned off, no entry may start a checker that is written in one. */
export async function isCheckerOff(
  { db, limits }: Pick<Context, "db" | "limits">,
  { id, rules }: Challenge,
): Promise<boolean> {
  if (limits.ownLanguagesOffBy === undefined || !rules.hasChecker) return false;
  return isOwnId((await loadSecrets(db, id))?.definition.checker?.language ?? "");
}

/** Gives a person's share of a challenge's storage back to its server. Call it before their entries are deleted. */
export async function releaseStorage(db: Database, challengeId: string, authorId: string): Promise<void> {
  await sql`
    update challenges set entry_bytes = entry_bytes - (
      select coalesce(sum(octet_length(source) + ${ENTRY_OVERHEAD_BYTES}), 0) from challenge_entries
      where author_id = ${authorId} and challenge_id = id and standing <> 'try'
    ) where id = ${challengeId}`.execute(db);
}

export function loadEntry(db: Database, challengeId: string, number: number): Promise<Entry | undefined> {
  return db
    .selectFrom("challenge_entries")
    .selectAll()
    .where("challenge_id", "=", challengeId)
    .where("number", "=", number)
    .executeTakeFirst();
}

/** Lists one person's entries and tries, newest first. */
export async function listEntries(
  db: Database,
  challengeId: string,
  authorId: string,
  wanted: number,
  size: number,
): Promise<Page<ListedEntry>> {
  const own = db
    .selectFrom("challenge_entries")
    .where("challenge_id", "=", challengeId)
    .where("author_id", "=", authorId);
  const page = pageWithin(await countRows(own), wanted, size);
  const rows = await own
    .select(["challenge_id", "number", "author_id", "language", "standing", "arrived_at"])
    .select(["verdict", "bytes", "steps"])
    .orderBy("number", "desc")
    .offset(page.index * size)
    .limit(size)
    .execute();
  return { ...page, rows };
}

/** Loads an entry only if everyone may read it: the entry is on a board, and the challenge has closed. */
export async function loadSolution(
  db: Database,
  challenge: Challenge,
  number: number,
): Promise<Entry | undefined> {
  if (!challenge.is_closed) return undefined;
  const place = await db
    .selectFrom("challenge_bests")
    .select("score")
    .where("challenge_id", "=", challenge.id)
    .where("entry_number", "=", number)
    .$if(challenge.scoring !== "both", (query) => query.where(sql<boolean>`metric = ${challenge.scoring}`))
    .executeTakeFirst();
  return place && loadEntry(db, challenge.id, number);
}

/** Gives the program as it was judged and counted, without a final line break that was free. */
export function countedSource({ source, verdict }: Entry): string {
  return sourceOfBytes(verdict?.kind === "passed" && verdict.isNewlineFree ? source.subarray(0, -1) : source);
}

/** Takes an entry off the boards, in favour of its author's next best. Returns the author, if the entry exists. */
export function removeEntry(
  context: Context,
  challengeId: string,
  number: number,
): Promise<string | undefined> {
  return transact(context, async (db, afterwards) => {
    await lockChallenge(db, challengeId);
    const removed = await db
      .updateTable("challenge_entries")
      .set({ standing: "removed" })
      .where("challenge_id", "=", challengeId)
      .where("number", "=", number)
      .where("standing", "<>", "try")
      .returning("author_id")
      .executeTakeFirst();
    if (removed === undefined) return undefined;
    await refreshBests(db, challengeId, removed.author_id);
    await touchCard(db, challengeId, afterwards);
    return removed.author_id;
  });
}
