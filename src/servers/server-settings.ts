import type { RawBuilder } from "kysely";
import { type Selectable, sql, type UpdateObject } from "kysely";
import type { Caller } from "../caller.js";
import type { Database, Tables } from "../db/schema.js";
import type { Limits } from "../settings/limits.js";
import type { LanguageAdders, ListedLanguage, ServerLimits, ServerSettingsTable } from "./tables.js";

export interface ServerSettings extends Omit<Selectable<ServerSettingsTable>, "guild_id"> {
  /** The server's own languages, with the oldest first. */
  readonly languages: readonly ListedLanguage[];
}

export type IdList = "channel_ids" | "blocked_user_ids";

/** Both lists are read for every command. A server that needs more has Discord's own command permissions. */
export const MAX_LISTED_IDS = 500;

const DEFAULTS: ServerSettings = {
  channel_ids: [],
  blocked_user_ids: [],
  limits: {},
  takes_follow_ups: true,
  hidden_words: [],
  hides_invites: false,
  language_adders: "hosts",
  languages: [],
};

/** Every command needs these too, and loading them with the settings saves it a statement. */
const LANGUAGES = sql<ListedLanguage[]>`(
  select coalesce(json_agg(json_build_object(
    'id', version_id, 'author', author_name, 'description', description, 'extension', extension
  ) order by created_at), '[]') from server_languages where guild_id = server_settings.guild_id)`.as(
  "languages",
);

/** Most answers are sent this soon after their command. It is also how late another process may see a change. */
const RECALL_MS = 5000;

/** The settings that each database has lately given, by server, with the oldest first. */
const recent = new WeakMap<Database, Map<string, { settings: ServerSettings; untilMs: number }>>();

export async function loadServerSettings(db: Database, guildId: string | null): Promise<ServerSettings> {
  if (guildId === null) return DEFAULTS;
  const row = await db
    .selectFrom("server_settings")
    .selectAll()
    .select(LANGUAGES)
    .where("guild_id", "=", guildId)
    .executeTakeFirst();
  remember(db, guildId, row ?? DEFAULTS);
  return row ?? DEFAULTS;
}

/** Gives the settings that were loaded a moment ago, so that a command and its answer share one statement. */
export async function recallServerSettings(db: Database, guildId: string): Promise<ServerSettings> {
  const known = recent.get(db)?.get(guildId);
  return known && known.untilMs > performance.now() ? known.settings : loadServerSettings(db, guildId);
}

function remember(db: Database, guildId: string, settings: ServerSettings): void {
  const byServer = recent.get(db) ?? new Map();
  recent.set(db, byServer);
  const nowMs = performance.now();
  byServer.delete(guildId);
  byServer.set(guildId, { settings, untilMs: nowMs + RECALL_MS });
  for (const [id, { untilMs }] of byServer) {
    if (untilMs > nowMs) return;
    byServer.delete(id);
  }
}

/** Gives the allowed channels of those of these servers that have a list of them. */
export function loadChannelLists(
  db: Database,
  guildIds: readonly string[],
): Promise<{ guild_id: string; channel_ids: string[] }[]> {
  return db
    .selectFrom("server_settings")
    .select(["guild_id", "channel_ids"])
    .where(sql<boolean>`guild_id = any(${guildIds}) and channel_ids <> '{}'`)
    .execute();
}

export function takesFollowUps(guildId: string | null): RawBuilder<boolean> {
  return sql`not exists (select from server_settings where guild_id = ${guildId} and not takes_follow_ups)`;
}

export async function isBlocked(db: Database, { guildId, authorId }: Caller): Promise<boolean> {
  return (await loadServerSettings(db, guildId)).blocked_user_ids.includes(authorId);
}

/** Gives the lower of the server's and the operator's limits, since the operator may lower a ceiling at any time. */
export function limitsIn({ limits: own, language_adders }: ServerSettings, ceilings: Limits): Limits {
  const lower = (ceiling: number, value = ceiling): number => Math.min(ceiling, value);
  return {
    ...ceilings,
    serverMaxSteps: own.steps,
    maxCpuMs: lower(ceilings.maxCpuMs, own.cpuSeconds && 1000 * own.cpuSeconds),
    maxMemoryBytes: lower(ceilings.maxMemoryBytes, own.memoryBytes),
    maxOutputBytes: lower(ceilings.maxOutputBytes, own.outputBytes),
    memberRunsPerMinute: own.runsPerMinute,
    ownLanguagesOffBy: ceilings.ownLanguagesOffBy ?? (language_adders === "off" ? "server" : undefined),
  };
}

/** Returns false if the list is full. */
export async function addToList(db: Database, guildId: string, list: IdList, id: string): Promise<boolean> {
  const others = sql`array_remove(${sql.ref(list)}, ${id})`;
  const added = sql<string[]>`case when cardinality(${others}) < ${MAX_LISTED_IDS}
    then array_append(${others}, ${id}) else ${others} end`;
  return (await change(db, guildId, { [list]: added }))[list].includes(id);
}

export async function removeFromList(db: Database, guildId: string, list: IdList, id: string): Promise<void> {
  await change(db, guildId, { [list]: sql`array_remove(${sql.ref(list)}, ${id})` });
}

export async function allowEveryChannel(db: Database, guildId: string): Promise<void> {
  await change(db, guildId, { channel_ids: [] });
}

export async function setFollowUps(db: Database, guildId: string, isOn: boolean): Promise<void> {
  await change(db, guildId, { takes_follow_ups: isOn });
}

export async function setHiddenWords(db: Database, guildId: string, words: string[]): Promise<void> {
  await change(db, guildId, { hidden_words: words });
}

export async function setHidesInvites(db: Database, guildId: string, isOn: boolean): Promise<void> {
  await change(db, guildId, { hides_invites: isOn });
}

export async function setLanguageAdders(
  db: Database,
  guildId: string,
  adders: LanguageAdders,
): Promise<void> {
  await change(db, guildId, { language_adders: adders });
}

/** Makes the changes to one server's languages take turns. Call it in a transaction. */
export async function lockServerSettings(db: Database, guildId: string): Promise<void> {
  await db
    .insertInto("server_settings")
    .values({ guild_id: guildId })
    .onConflict((conflict) => conflict.column("guild_id").doUpdateSet({ guild_id: guildId }))
    .execute();
}

/** A null value puts the operator's limit back in force. */
export async function setLimits(
  db: Database,
  guildId: string,
  limits: Partial<Record<keyof ServerLimits, number | null>>,
): Promise<void> {
  await change(db, guildId, { limits: sql`jsonb_strip_nulls(limits || ${JSON.stringify(limits)}::jsonb)` });
}

async function change(
  db: Database,
  guildId: string,
  columns: UpdateObject<Tables, "server_settings">,
): Promise<ServerSettings> {
  await db
    .insertInto("server_settings")
    .values({ guild_id: guildId })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  const settings = await db
    .updateTable("server_settings")
    .set(columns)
    .where("guild_id", "=", guildId)
    .returningAll()
    .returning(LANGUAGES)
    .executeTakeFirstOrThrow();
  remember(db, guildId, settings);
  return settings;
}
