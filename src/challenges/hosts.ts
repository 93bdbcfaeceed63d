import { type Database, secondsFromNow, type Tables } from "../db/schema.js";
import type { FormFields } from "./shapes.js";

export async function loadHostRole(db: Database, guildId: string): Promise<string | undefined> {
  const row = await db
    .selectFrom("challenge_hosts")
    .select("role_id")
    .where("guild_id", "=", guildId)
    .executeTakeFirst();
  return row?.role_id;
}

export async function setHostRole(db: Database, guildId: string, roleId: string | undefined): Promise<void> {
  if (roleId === undefined)
    return void (await db.deleteFrom("challenge_hosts").where("guild_id", "=", guildId).execute());
  await db
    .insertInto("challenge_hosts")
    .values({ guild_id: guildId, role_id: roleId })
    .onConflict((conflict) => conflict.column("guild_id").doUpdateSet({ role_id: roleId }))
    .execute();
}

/** `challenge_id` is empty in the form for a new challenge. */
export type FormKey = Pick<Tables["challenge_forms"], "guild_id" | "author_id" | "challenge_id">;

export async function saveForm(db: Database, key: FormKey, fields: FormFields): Promise<void> {
  const columns = { fields: JSON.stringify(fields), created_at: secondsFromNow(0) };
  await db
    .insertInto("challenge_forms")
    .values({ ...key, ...columns })
    .onConflict((conflict) =>
      conflict.columns(["guild_id", "author_id", "challenge_id"]).doUpdateSet(columns),
    )
    .execute();
}

export async function loadForm(db: Database, key: FormKey): Promise<FormFields | undefined> {
  const row = await db
    .selectFrom("challenge_forms")
    .select("fields")
    .where(({ and }) => and({ ...key }))
    .executeTakeFirst();
  return row?.fields;
}

export async function deleteForm(db: Database, key: FormKey): Promise<void> {
  await db
    .deleteFrom("challenge_forms")
    .where(({ and }) => and({ ...key }))
    .execute();
}
