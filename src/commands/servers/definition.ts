import {
  ApplicationCommandOptionType,
  ChannelType,
  PermissionFlagsBits,
  type RESTPostAPIChatInputApplicationCommandsJSONBody,
} from "discord.js";
import { groupDigits } from "../../discord/markdown.js";
import { describeBytes } from "../../interpreters/kit/text.js";
import { LANGUAGES } from "../../interpreters/registry.js";
import type { LanguageAdders, ServerLimits } from "../../servers/tables.js";
import { type Limits, stepLimit } from "../../settings/limits.js";
import { SERVERS_ONLY, type SlashOption, subcommand } from "../command.js";

const { Channel, User, Integer, Boolean: Switch, String: Text } = ApplicationCommandOptionType;

interface LimitOption {
  readonly option: string;
  readonly key: keyof ServerLimits;
  readonly title: string;
  ceiling(limits: Limits): number;
  describe(value: number): string;
}

export const LIMIT_OPTIONS: readonly LimitOption[] = [
  {
    option: "steps",
    key: "steps",
    title: "Steps in a run",
    ceiling: (limits) => Math.max(...LANGUAGES.map((language) => stepLimit(limits, language))),
    describe: groupDigits,
  },
  {
    option: "seconds",
    key: "cpuSeconds",
    title: "Seconds of computing",
    ceiling: ({ maxCpuMs }) => maxCpuMs / 1000,
    describe: groupDigits,
  },
  {
    option: "memory-bytes",
    key: "memoryBytes",
    title: "Memory",
    ceiling: (limits) => limits.maxMemoryBytes,
    describe: describeBytes,
  },
  {
    option: "output-bytes",
    key: "outputBytes",
    title: "Output",
    ceiling: (limits) => limits.maxOutputBytes,
    describe: describeBytes,
  },
  {
    option: "runs-per-minute",
    key: "runsPerMinute",
    title: "Runs a minute for each person",
    ceiling: (limits) => limits.userRunsPerMinute,
    describe: groupDigits,
  },
];

export const LANGUAGE_ADDERS: Readonly<Record<LanguageAdders, string>> = {
  hosts: "hosts and managers may add one",
  everyone: "everyone may add one",
  off: "off, so nobody can add or run one",
};

const CHANNEL: SlashOption = {
  type: Channel,
  name: "channel",
  description: "Its threads are included",
  required: true,
  // Discord's OpenAPI file does not allow media channels here, and one bad type would fail the whole registration.
  channel_types: [
    ChannelType.GuildText,
    ChannelType.GuildAnnouncement,
    ChannelType.GuildForum,
    ChannelType.GuildVoice,
    ChannelType.GuildStageVoice,
    ChannelType.AnnouncementThread,
    ChannelType.PublicThread,
    ChannelType.PrivateThread,
  ],
};
const PERSON: SlashOption = { type: User, name: "user", description: "Who", required: true };

export const SETTINGS_DEFINITION: RESTPostAPIChatInputApplicationCommandsJSONBody = {
  name: "settings",
  description: "How the bot behaves in this server",
  default_member_permissions: String(PermissionFlagsBits.ManageGuild),
  ...SERVERS_ONLY,
  options: [
    subcommand("show", "The current settings"),
    subcommand("allow-channel", "Add a channel to the only ones where the bot works", CHANNEL),
    subcommand("remove-channel", "Take a channel off that list", CHANNEL),
    subcommand("allow-all-channels", "Let the bot work in every channel"),
    subcommand("block", "Stop a person from using the bot here", PERSON),
    subcommand("unblock", "Let a person use the bot again", PERSON),
    subcommand("follow-ups", "Whether a plain message after a prompt counts as input", {
      type: Switch,
      name: "enabled",
      description: "If not, only replies and the Input button do",
      required: true,
    }),
    subcommand("limits", "Lower the limits of runs in this server", ...LIMIT_OPTIONS.map(toSlashOption)),
    subcommand("words", "Edit the words that the bot keeps out of channels"),
    subcommand("invites", "Whether the bot keeps invite links out of channels", {
      type: Switch,
      name: "hidden",
      description: "If so, only a program's author sees output that has one",
      required: true,
    }),
    subcommand("languages", "Who may add a language of their own, or whether those are turned off", {
      type: Text,
      name: "who",
      description: "Turning them off deletes nothing",
      required: true,
      choices: Object.entries(LANGUAGE_ADDERS).map(([value, name]) => ({ name, value })),
    }),
    subcommand("erase", "Delete all that the bot has stored in this server. It asks first"),
  ],
};

function toSlashOption({ option, title }: LimitOption): SlashOption {
  return { type: Integer, name: option, description: `${title}. 0 goes back to the default`, min_value: 0 };
}
