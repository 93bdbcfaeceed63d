import { setTimeout as sleep } from "node:timers/promises";
import { type APIApplicationCommand, ApplicationCommandType, RateLimitError } from "discord.js";
import type { Log } from "../log.js";
import type { Resource } from "../resources.js";
import { type HelpSettings, MAX_HELP_SETTING_LENGTH } from "../settings/settings.js";
import type { Application, ApplicationApi, Definition } from "./application.js";
import { definitionsFor, differingCommands } from "./definitions.js";
import { findInstallProblems } from "./install-settings.js";
import { waitMsOf } from "./refusals.js";

/** The wait after a failure doubles between these two, so that a lasting refusal costs few requests. */
const FIRST_RETRY_MS = 2000;
const MAX_RETRY_MS = 10 * 60_000;
/** The start-up message waits this long for the first attempt. The bot is already answering meanwhile. */
const ADVICE_WAIT_MS = 10_000;

/** What the bot says about itself. It starts from the operator's settings, and the rest arrives from Discord. */
export interface Profile {
  privacyUrl: string | undefined;
  readonly contact: string | undefined;
  /** If the bot is not public, only its owner can add it to a server. */
  isPublic: boolean;
  /** This maps a slash command's name to its id, which a clickable mention needs. */
  commandIds: ReadonlyMap<string, string>;
}

export function createProfile({ privacyUrl, contact }: HelpSettings): Profile {
  return { privacyUrl, contact, isPublic: true, commandIds: new Map() };
}

/** The privacy link in the developer portal stands in if the operator set none. */
export function takeApplication(profile: Profile, application: Application): void {
  const { bot_public: isPublic, privacy_policy_url: portalUrl } = application;
  profile.isPublic = isPublic;
  if (portalUrl && portalUrl.length <= MAX_HELP_SETTING_LENGTH) profile.privacyUrl ??= portalUrl;
}

interface UpdatePlan {
  readonly api: ApplicationApi;
  readonly definitions: readonly Definition[];
  /** A process that may not register the commands waits for another to do so. */
  readonly mayRegister: boolean;
  readonly log: Log;
}

interface ProfileUpdate extends Resource {
  /** These sentences say what to change in the developer portal. Any that come too late go to the log. */
  readonly advice: Promise<readonly string[]>;
}

/** Reads the application, and registers the commands if they differ. It keeps trying in the background until done. */
export function startProfileUpdate(profile: Profile, plan: UpdatePlan): ProfileUpdate {
  const { api, definitions, mayRegister, log } = plan;
  const closing = new AbortController();
  let problems: readonly string[] | undefined;
  let isAdviceGiven = false;

  /** Returns whether the registered commands are now the right ones. */
  async function update(): Promise<boolean> {
    const application = await api.read();
    const { id } = application;
    takeApplication(profile, application);
    if (problems === undefined) {
      problems = findInstallProblems(application);
      if (isAdviceGiven) for (const problem of problems) log.warn(problem);
    }

    const wanted = definitionsFor(application, definitions);
    const registered = await api.readCommands(id);
    profile.commandIds = idsOf(registered);
    const names = differingCommands(wanted, registered);
    if (names.length === 0 || !mayRegister) return names.length === 0;
    profile.commandIds = idsOf(await api.replaceCommands(id, wanted));
    return true;
  }

  async function attempt(retryMs: number, hasFailed: boolean): Promise<void> {
    const retryAfter = (waitMs: number, isFailure: boolean): void =>
      void sleep(waitMs, undefined, { signal: closing.signal }).then(
        () => attempt(Math.min(2 * retryMs, MAX_RETRY_MS), isFailure),
        () => undefined,
      );
    try {
      if (!(await update())) retryAfter(retryMs, hasFailed);
      else if (hasFailed) log.warn("the slash commands are now registered");
    } catch (error) {
      if (closing.signal.aborted) return;
      const isLimited = error instanceof RateLimitError;
      const retryInMs = Math.ceil(isLimited ? waitMsOf(error) : retryMs);
      if (isLimited)
        log.warn({ retryInMs }, "Discord rate-limits registering the slash commands; trying again");
      else log.error({ error, retryInMs }, "could not register the slash commands; trying again");
      retryAfter(retryInMs, true);
    }
  }

  const firstAttempt = attempt(FIRST_RETRY_MS, false);
  const advice = Promise.race([firstAttempt, sleep(ADVICE_WAIT_MS, undefined, { ref: false })]).then(() => {
    isAdviceGiven = true;
    return problems ?? [];
  });
  return { advice, close: async () => closing.abort() };
}

function idsOf(commands: readonly APIApplicationCommand[]): Map<string, string> {
  const slashCommands = commands.filter(({ type }) => type === ApplicationCommandType.ChatInput);
  return new Map(slashCommands.map(({ name, id }) => [name, id]));
}
