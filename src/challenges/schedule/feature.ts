import { sql } from "kysely";
import type { Database } from "../../db/schema.js";
import type { Feature } from "../../feature.js";
import type { Context } from "../../queue/context.js";
import { IS_REMINDER_DUE, oweReminders } from "./reminders.js";
import { IS_TIME_TO_WAKE, wakeSchedules } from "./schedules.js";

export const scheduleFeature: Feature = {
  owed: [
    {
      kind: "schedule",
      table: "challenge_schedules",
      isOwed: sql`owed_at is not null`,
      owedSince: "owed_at",
      job: { botId: sql`bot_id`, id: sql`guild_id`, revision: sql`revision` },
    },
  ],

  deadlines: [
    sql`select from challenge_schedules where ${IS_TIME_TO_WAKE}`,
    sql`select from challenges where ${IS_REMINDER_DUE}`,
  ],

  async sweep(context: Context): Promise<void> {
    await oweReminders(context);
    await wakeSchedules(context, IS_TIME_TO_WAKE);
  },

  // A schedule belongs to its server, and goes on without the host who set it.
  userTables: [],
  serverTables: ["challenge_schedules"],

  async beforeForgetting(db: Database, userId: string): Promise<void> {
    await db
      .updateTable("challenge_schedules")
      .set({ alerted_user_id: null })
      .where("alerted_user_id", "=", userId)
      .execute();
  },
};
