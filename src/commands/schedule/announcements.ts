import { ApplicationCommandOptionType, ChannelType, PermissionFlagsBits } from "discord.js";
import { MAX_TIME_LENGTH, readLead } from "../../challenges/schedule/read-times.js";
import { DEFAULT_REMINDER_SECONDS, planReminders } from "../../challenges/schedule/reminders.js";
import { changeSchedule, loadSchedule, updateSchedule } from "../../challenges/schedule/schedules.js";
import type { Draft } from "../../discord/draft.js";
import { type Markdown, markdown, mention } from "../../discord/markdown.js";
import { counted } from "../../interpreters/kit/text.js";
import { type Answer, plain, say } from "../answer.js";
import type { ServerCaller, SubcommandCall } from "../challenges/access.js";
import { type ChatContext, subcommand } from "../command.js";
import type { HostSubcommand } from "../host/subcommand.js";
import { ALERTS } from "./alerts.js";
import { checkRole, notifyButton, type RoleCheck } from "./role.js";

const { String: TEXT, Boolean: FLAG, Role, Channel } = ApplicationCommandOptionType;
const { CreatePublicThreads, SendMessages } = PermissionFlagsBits;

export const announcementsSubcommand: HostSubcommand = {
  definition: subcommand(
    "announcements",
    "See or set the role to ping, the reminder, threads, and where hosts are alerted",
    {
      type: Role,
      name: "role",
      description: "For managers: a role with no powers, which members take to be pinged",
    },
    {
      type: TEXT,
      name: "reminder",
      description: "How long before a deadline, such as 24h. Or: off",
      max_length: MAX_TIME_LENGTH,
    },
    { type: FLAG, name: "threads", description: "Whether each new challenge gets a thread" },
    {
      type: Channel,
      name: "alerts",
      description: "The channel in which hosts hear of a low queue or a failure",
      channel_types: [ChannelType.GuildText, ChannelType.PublicThread, ChannelType.PrivateThread],
    },
    {
      type: TEXT,
      name: "clear",
      description: "Ping nobody, or send alerts by DM again",
      choices: ["role", "alerts"].map((value) => ({ name: value, value })),
    },
  ),
  handle: setAnnouncements,
};

async function setAnnouncements({ context, caller, options }: SubcommandCall): Promise<Answer> {
  const { botId, guildId } = caller;
  const [cleared, reminder] = [options.getString("clear"), options.getString("reminder")];
  const roleId = options.getRole("role")?.id ?? (cleared === "role" ? null : undefined);
  const alertsId = options.getChannel("alerts")?.id ?? (cleared === "alerts" ? null : undefined);
  const refusal = (reason: Markdown | string): Answer => say`❌ **Nothing was changed.** ${reason}`;
  // Other bots may give a role powers that Discord knows nothing of, so only a manager may offer one to everyone.
  if (roleId !== undefined && !caller.canManageServer)
    return refusal("Only people with Manage Server can change the role.");
  const lead = reminder === null ? undefined : readLead(reminder);
  if (lead?.kind === "problem") return refusal(lead.problem);
  if (alertsId && context.outbox.lacks(alertsId, SendMessages))
    return refusal(markdown`I cannot post in ${mention("#", alertsId)}.`);
  const check = roleId ? await checkRole(context, { botId, guildId, roleId }) : undefined;
  if (check?.refusal !== undefined)
    return refusal(
      markdown`${check.refusal} Anyone may take this role, so make a new one with no permissions.`,
    );
  const changes = {
    role_id: roleId,
    reminder_seconds: lead?.seconds,
    has_threads: options.getBoolean("threads") ?? undefined,
    alerts_channel_id: alertsId,
  };
  if (Object.values(changes).some((value) => value !== undefined)) {
    await changeSchedule(context, caller, async (db) => {
      await updateSchedule(db, guildId, changes);
      if (lead !== undefined) await planReminders(db, "guild_id", guildId);
    });
  }
  return plain(await loadAnnouncements(context, caller, check));
}

async function loadAnnouncements(
  context: ChatContext,
  { botId, guildId, channelId }: ServerCaller,
  knownCheck: RoleCheck | undefined,
): Promise<Draft> {
  const schedule = await loadSchedule(context.db, guildId);
  const {
    role_id: roleId,
    alerts_channel_id: alertsId,
    alerted_user_id: userId,
    has_threads: hasThreads,
  } = schedule ?? {};
  const check = roleId ? (knownCheck ?? (await checkRole(context, { botId, guildId, roleId }))) : {};
  const leadSeconds = schedule?.reminder_seconds ?? DEFAULT_REMINDER_SECONDS;
  const isThreadDenied = context.outbox.lacks(
    schedule?.rhythm ? schedule.channel_id : channelId,
    CreatePublicThreads,
  );
  const byDm = userId ? markdown`by DM to ${mention("@", userId)}` : "in the challenges' channel";
  const warnings = (...found: (Markdown | false | undefined)[]): Markdown[] =>
    found.flatMap((warning) => (warning ? markdown`⚠️ ${warning}` : []));
  return {
    lines: [
      markdown`**Role:** ${roleId ? markdown`${mention("@&", roleId)} is pinged at each opening, reminder and results` : "none, so nobody is pinged"}`,
      ...warnings(check.refusal, check.obstacle, check.isSilent && ALERTS.role_silent),
      markdown`**Reminder:** ${leadSeconds === 0 ? "off" : `${describeLead(leadSeconds)} before a deadline`}`,
      markdown`**Threads:** ${hasThreads ? "one for each new challenge" : "off"}`,
      ...warnings(
        hasThreads && isThreadDenied && markdown`I need the Create Public Threads permission for that.`,
      ),
      markdown`**Alerts for hosts:** ${alertsId ? markdown`in ${mention("#", alertsId)}` : byDm}`,
    ],
    footer: roleId ? markdown`Members take the role with Notify me, or with \`/season notify\`.` : undefined,
    buttons: roleId ? [notifyButton()] : [],
  };
}

function describeLead(seconds: number): string {
  const units = Object.entries({ day: 86_400, hour: 3600, minute: 60 });
  const [unit, unitSeconds] = units.find(([, each]) => seconds % each === 0) ?? ["second", 1];
  return counted(seconds / unitSeconds, unit);
}
