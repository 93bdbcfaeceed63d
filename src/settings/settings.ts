import { resolve } from "node:path";
import envPaths from "env-paths";
import { UserError } from "../errors.js";
import { LOG_LEVELS } from "../log.js";
import type { Environment } from "./environment.js";
import { type Limits, readLimits } from "./limits.js";
import { defaultWorkerCount, diskBytesAt } from "./machine.js";
import { readShards, type Shards } from "./shards.js";
import { readSwitch } from "./switch.js";
import { readUrl } from "./urls.js";
import { readWholeNumber } from "./whole-number.js";

/** The embedded database allows enough connections for this many workers. */
const MAX_WORKERS = 16;
/** This ceiling is far above any rate that Discord grants. */
const MAX_REQUESTS_PER_SECOND = 1_000_000;
const MAX_PORT = 65535;
/** The privacy link and the contact both go into `/help`, which must still fit one message. */
export const MAX_HELP_SETTING_LENGTH = 200;

/** Health, readiness and metrics are served at this address. */
export interface MonitorSettings {
  readonly host?: string | undefined;
  readonly port?: number | undefined;
}

/** The operator gives these for `/help` to show. */
export interface HelpSettings {
  readonly privacyUrl?: string | undefined;
  /** This says where to report a problem: a link, an address or a few words. */
  readonly contact?: string | undefined;
}

export interface Settings extends HelpSettings {
  readonly discordToken: string | undefined;
  readonly discordApiUrl: string | undefined;
  readonly databaseUrl: string | undefined;
  readonly redisUrl: string | undefined;
  readonly dataDir: string;
  /** A folder on the disk that holds the database. Tarpit takes no new work while that disk is nearly full. */
  readonly databaseDisk?: string | undefined;
  readonly workerCount: number;
  readonly playgroundPort: number | undefined;
  readonly playgroundAllowsMessageContent?: boolean;
  /** If this is not set, the bot keeps to the 50 requests a second that Discord gives every bot. */
  readonly requestsPerSecond?: number | undefined;
  readonly shards?: Shards | undefined;
  /** If this is not set, health, readiness and metrics are not served. */
  readonly monitor?: MonitorSettings | undefined;
  readonly logLevel: string;
  readonly limits: Limits;
}

export function readSettings(environment: Environment): Settings {
  const { DISCORD_TOKEN, TARPIT_DATA_DIR, TARPIT_LOG_LEVEL, TARPIT_PLAYGROUND_PORT, TARPIT_WORKERS } =
    environment;
  const dataDir = resolve(TARPIT_DATA_DIR ?? envPaths("tarpit", { suffix: "" }).data);
  const databaseDisk = environment.TARPIT_DATABASE_DISK && resolve(environment.TARPIT_DATABASE_DISK);
  const disk = environment.DATABASE_URL === undefined ? dataDir : databaseDisk;
  return {
    discordToken: readToken(DISCORD_TOKEN),
    discordApiUrl: readUrl(environment, "DISCORD_API_URL", ["https", "http"])?.replace(/\/+$/, ""),
    databaseUrl: readUrl(environment, "DATABASE_URL", ["postgres", "postgresql"]),
    redisUrl: readUrl(environment, "REDIS_URL", ["redis", "rediss"]),
    dataDir,
    databaseDisk,
    workerCount: readWholeNumber("TARPIT_WORKERS", TARPIT_WORKERS, 1, MAX_WORKERS) ?? defaultWorkerCount(),
    playgroundPort: readWholeNumber("TARPIT_PLAYGROUND_PORT", TARPIT_PLAYGROUND_PORT, 0, MAX_PORT),
    playgroundAllowsMessageContent: readSwitch(environment, "TARPIT_PLAYGROUND_MESSAGE_CONTENT") ?? true,
    requestsPerSecond: readWholeNumber(
      "TARPIT_REQUESTS_PER_SECOND",
      environment.TARPIT_REQUESTS_PER_SECOND,
      1,
      MAX_REQUESTS_PER_SECOND,
    ),
    privacyUrl: readPrivacyUrl(environment),
    contact: checkHelpSetting("TARPIT_CONTACT", environment.TARPIT_CONTACT),
    shards: readShards(environment),
    monitor: readMonitor(environment),
    logLevel: readLogLevel(TARPIT_LOG_LEVEL?.toLowerCase() ?? "warn"),
    limits: readLimits(environment, disk === undefined ? undefined : diskBytesAt(disk)),
  };
}

function readPrivacyUrl(environment: Environment): string | undefined {
  const url = readUrl(environment, "TARPIT_PRIVACY_URL", ["https", "http"]);
  return checkHelpSetting("TARPIT_PRIVACY_URL", url && URL.canParse(url) ? new URL(url).href : url);
}

function checkHelpSetting(name: string, text: string | undefined): string | undefined {
  if (text === undefined || text.length <= MAX_HELP_SETTING_LENGTH) return text;
  throw new UserError(`${name} must be at most ${MAX_HELP_SETTING_LENGTH} characters long, to fit in /help.`);
}

function readMonitor(environment: Environment): MonitorSettings | undefined {
  const { TARPIT_MONITOR_HOST: host, TARPIT_MONITOR_PORT: port } = environment;
  if (port?.toLowerCase() === "off") return undefined;
  return { host, port: readWholeNumber("TARPIT_MONITOR_PORT", port, 0, MAX_PORT) };
}

/** A token is a secret, so an error never repeats the value. */
function readToken(text: string | undefined): string | undefined {
  const token = text?.replace(/^Bot\s+/i, "");
  if (token === undefined || /^[!-~]+$/.test(token)) return token;
  throw new UserError("DISCORD_TOKEN has a space or a special character in it, so copy the token again.");
}

function readLogLevel(level: string): string {
  if (LOG_LEVELS.includes(level)) return level;
  throw new UserError(`TARPIT_LOG_LEVEL must be one of ${LOG_LEVELS.join(", ")}.`);
}
