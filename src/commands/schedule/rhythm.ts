import { ApplicationCommandOptionType } from "discord.js";
import { MAX_TIME_LENGTH, readRhythm } from "../../challenges/schedule/read-times.js";
import { beatAfter, describeRhythm } from "../../challenges/schedule/rhythm.js";
import {
  changeSchedule,
  loadSchedule,
  type ScheduleChanges,
  updateSchedule,
} from "../../challenges/schedule/schedules.js";
import { readClockMs } from "../../db/schema.js";
import { markdown, mention } from "../../discord/markdown.js";
import { type Answer, plain, say } from "../answer.js";
import type { SubcommandCall } from "../challenges/access.js";
import { CANNOT_POST } from "../challenges/propose.js";
import { subcommand } from "../command.js";
import type { HostSubcommand } from "../host/subcommand.js";
import { loadQueue } from "./render-queue.js";

const { String: TEXT, Boolean: FLAG } = ApplicationCommandOptionType;

export const rhythmSubcommand: HostSubcommand = {
  definition: subcommand(
    "rhythm",
    "Have the queue's next challenge open here by itself, week after week",
    {
      type: TEXT,
      name: "when",
      description: "Such as: Mondays at 18:00, Europe/Helsinki. Or: off",
      max_length: MAX_TIME_LENGTH,
    },
    {
      type: FLAG,
      name: "starters",
      description: "Whether starters open when the queue is empty. At first they do",
    },
  ),
  handle: setRhythm,
};

async function setRhythm({ context, caller, options }: SubcommandCall): Promise<Answer> {
  const { guildId, channelId } = caller;
  const [when, usesStarters] = [options.getString("when"), options.getBoolean("starters")];
  if (when === null && usesStarters === null) return plain(await loadQueue(context.db, guildId));
  let changes: ScheduleChanges = {};
  if (when?.trim().toLowerCase() === "off") changes = { rhythm: null, next_beat_at: null };
  else if (when !== null) {
    if (caller.isDetached) return say`${CANNOT_POST}`;
    const nowMs = await readClockMs(context.db);
    const earlier = (await loadSchedule(context.db, guildId))?.rhythm;
    const read = readRhythm(when, nowMs, earlier?.zone);
    if (read.kind === "problem") return say`${read.problem}`;
    const timing = {
      rhythm: JSON.stringify(read.rhythm),
      next_beat_at: new Date(beatAfter(read.rhythm, nowMs)),
    };
    // The same rhythm again only moves to this channel, so a beat that could not open in the old one opens here.
    const isSame = earlier && describeRhythm(earlier) === describeRhythm(read.rhythm);
    changes = { ...(isSame ? {} : timing), channel_id: channelId };
  }
  await changeSchedule(context, caller, (db) =>
    updateSchedule(db, guildId, { ...changes, uses_starters: usesStarters ?? undefined }),
  );
  const alertsId = (await loadSchedule(context.db, guildId))?.alerts_channel_id;
  const where = alertsId ? markdown`in ${mention("#", alertsId)}` : markdown`by DM`;
  const promise = changes.rhythm ? markdown` I will tell you ${where} when the queue runs low.` : "";
  return plain(await loadQueue(context.db, guildId, { news: markdown`✅ Saved.${promise}` }));
}
