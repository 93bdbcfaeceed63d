// A new or changed language is first a proposal. Its example runs on the proposed version, and its author then saves it.
import type { Selectable } from "kysely";
import { type Database, isUuid, secondsFromNow } from "../db/schema.js";
import type { VersionUse } from "../feature.js";
import type { Upload } from "../interpreters/own/interpreter.js";
import { type Context, transact } from "../queue/context.js";
import { lockServerSettings } from "../servers/server-settings.js";
import {
  detailsOf,
  findStoredLanguage,
  refreshVocabulary,
  retire,
  type StoredLanguage,
} from "./languages.js";
import { type Adder, findLackOfPlace, type LackOfBytes, type LackOfPlace, makeRoom } from "./room.js";
import type { Details, ProposalsTable } from "./tables.js";
import { deleteVersions, listSpareVersions } from "./unused-versions.js";
import { languageOfVersion, storeVersion, versionOf } from "./versions.js";
import { wordFor } from "./vocabulary.js";

export type Proposal = Selectable<ProposalsTable>;

export interface ProposedLanguage {
  readonly name: string;
  readonly upload: Upload;
  readonly runsOn: string;
  readonly details: Details;
  /** The language that this updates. */
  readonly replaced?: Pick<StoredLanguage, "version_id" | "author_id"> | undefined;
}

export interface Proposer extends Adder {
  readonly authorName: string;
}

export type SaveOutcome = "saved" | "gone" | "name_taken" | "changed_meanwhile" | LackOfPlace;

/** Stores a proposal, in place of the one that its proposer had. */
export function propose(
  context: Context,
  uses: readonly VersionUse[],
  { name, upload, runsOn, details, replaced }: ProposedLanguage,
  { guildId, authorId, isHost, authorName }: Proposer,
): Promise<Proposal | LackOfBytes> {
  return transact(context, async (db) => {
    await lockServerSettings(db, guildId);
    const place = { name, runsOn, guildId, authorId: replaced?.author_id ?? authorId, isAttached: false };
    const { id, unstored } = await versionOf(db, upload, place);
    if (unstored !== undefined) {
      const lack = await makeRoom(
        { ...context, db },
        uses,
        { guildId, authorId, isHost },
        upload.data.length,
      );
      if (lack !== undefined) return lack;
      await storeVersion(db, unstored);
    }
    const proposer = { guild_id: guildId, author_id: authorId };
    await db
      .deleteFrom("language_proposals")
      .where((where) => where.and(proposer))
      .execute();
    const versions = { version_id: id, replaced_version_id: replaced?.version_id };
    return db
      .insertInto("language_proposals")
      .values({ ...details, ...proposer, ...versions, author_name: authorName })
      .returningAll()
      .executeTakeFirstOrThrow();
  });
}

/** Finds a proposal only for its proposer, and only in its server. */
export async function findProposal(
  db: Database,
  id: string,
  { guildId, authorId }: Pick<Proposer, "guildId" | "authorId">,
): Promise<Proposal | undefined> {
  if (!isUuid(id)) return undefined;
  return db
    .selectFrom("language_proposals")
    .selectAll()
    .where((where) => where.and({ id, guild_id: guildId, author_id: authorId }))
    .executeTakeFirst();
}

export async function saveProposal(database: Database, id: string, adder: Adder): Promise<SaveOutcome> {
  const outcome = await database.transaction().execute(async (db): Promise<SaveOutcome> => {
    await lockServerSettings(db, adder.guildId);
    const proposal = await findProposal(db, id, adder);
    if (proposal === undefined) return "gone";
    const word = wordFor(languageOfVersion(proposal.version_id));
    const current = await findStoredLanguage(db, adder.guildId, word);
    if ((current?.version_id ?? null) !== proposal.replaced_version_id)
      return proposal.replaced_version_id === null ? "name_taken" : "changed_meanwhile";
    const lack = current === undefined ? await findLackOfPlace(db, adder) : undefined;
    if (lack !== undefined) return lack;
    await (current === undefined
      ? insertLanguage(db, proposal, word)
      : updateLanguage(db, proposal, current));
    await db
      .updateTable("language_versions")
      .set({ check_at: null })
      .where("id", "=", proposal.version_id)
      .execute();
    await db.deleteFrom("language_proposals").where("id", "=", id).execute();
    return "saved";
  });
  await refreshVocabulary(database, adder.guildId);
  return outcome;
}

/** The proposed version goes at once, unless something other than a finished run refers to it. */
export function discardProposal(
  database: Database,
  uses: readonly VersionUse[],
  proposal: Proposal,
): Promise<void> {
  return database.transaction().execute(async (db) => {
    await db.deleteFrom("language_proposals").where("id", "=", proposal.id).execute();
    const spare = await listSpareVersions(db, uses, proposal.guild_id);
    if (spare.some(({ id }) => id === proposal.version_id))
      await deleteVersions(db, uses, [proposal.version_id]);
  });
}

async function insertLanguage(db: Database, proposal: Proposal, word: string): Promise<void> {
  const { guild_id, version_id, author_id, author_name } = proposal;
  await db
    .insertInto("server_languages")
    .values({ ...detailsOf(proposal), guild_id, word, version_id, author_id, author_name })
    .execute();
}

async function updateLanguage(db: Database, proposal: Proposal, current: StoredLanguage): Promise<void> {
  const { guild_id, version_id, author_id, author_name } = proposal;
  const isNewVersion = version_id !== current.version_id;
  await db
    .updateTable("server_languages")
    .set({
      ...detailsOf(proposal),
      ...(author_id === current.author_id && { author_name }),
      version_id,
      version_number: current.version_number + (isNewVersion ? 1 : 0),
      changed_at: secondsFromNow(0),
    })
    .where((where) => where.and({ guild_id, word: current.word }))
    .execute();
  if (isNewVersion) await retire(db, current.version_id);
}
