// These checks only read. They register nothing, and use none of the day's logins.
import { SLASH_COMMANDS } from "../../commands/index.js";
import {
  type Application,
  type ApplicationApi,
  explainFailure,
  hasMessageContent,
  openApplicationApi,
} from "../../discord/application.js";
import { inviteLink } from "../../discord/client.js";
import { definitionsFor, differingCommands } from "../../discord/definitions.js";
import {
  describeInstalls,
  describeOptionalPermissions,
  findInstallProblems,
} from "../../discord/install-settings.js";
import { createProfile, takeApplication } from "../../discord/profile.js";
import { counted } from "../../interpreters/kit/text.js";
import type { Settings } from "../../settings/settings.js";
import { INTENT_NOTE } from "../../text/without-intent.js";
import { type Check, type Finding, fail, ok, skip, warn } from "./finding.js";

const NO_TOKEN = warn(
  "DISCORD_TOKEN is not set, so Tarpit runs its playground. Copy a token from the developer portal's Bot page into .env.",
);

export function discordChecks(settings: Settings): Record<string, Check> {
  const { discordToken: token, discordApiUrl: apiUrl } = settings;
  const api = token === undefined ? undefined : openApplicationApi({ token, apiUrl });
  let application: Application | undefined;
  const explained = (error: unknown): Finding => fail(explainFailure(error));
  const withApplication =
    (check: (application: Application, api: ApplicationApi) => Finding | Promise<Finding>): Check =>
    async () =>
      api && application
        ? Promise.resolve(check(application, api)).catch(explained)
        : skip("This check needs a token that Discord accepts.");

  async function checkToken(api: ApplicationApi): Promise<Finding> {
    application = await api.read();
    const { shards, session_start_limit: logins } = await api.readLogins();
    const left = `${logins.remaining} of today's ${logins.total} logins are left.`;
    if (logins.remaining >= (settings.shards?.ids.length ?? shards))
      return ok(`Discord accepts it for ${application.name}. ${left}`);
    const resetAt = new Date(Date.now() + logins.reset_after).toISOString();
    return fail(`${left} Stop whatever keeps restarting the bot, and wait until ${resetAt}.`);
  }

  return {
    Token: async () => (api === undefined ? NO_TOKEN : checkToken(api).catch(explained)),
    Intent: withApplication((read) =>
      hasMessageContent(read) ? ok("Message Content Intent is on.") : warn(INTENT_NOTE),
    ),
    Install: withApplication(checkInstall),
    Commands: withApplication(checkCommands),
    Help: async () => checkHelp(settings, application),
  };
}

function checkInstall(application: Application): Finding {
  const problems = findInstallProblems(application);
  if (problems.length > 0) return fail(problems.join(" "));
  const facts = [describeInstalls(application), describeOptionalPermissions(application)].filter(Boolean);
  return ok(`${facts.join(" ")} The invite link is ${inviteLink(application.id)}`);
}

async function checkCommands(application: Application, api: ApplicationApi): Promise<Finding> {
  const registered = await api.readCommands(application.id);
  const names = differingCommands(definitionsFor(application, SLASH_COMMANDS), registered);
  if (names.length === 0) return ok(`Discord has all ${counted(registered.length, "command")}, up to date.`);
  const fault =
    registered.length === 0 ? "None are registered yet." : `These are out of date: ${names.join(", ")}.`;
  return warn(`${fault} Tarpit registers them when it starts, and its log says so if it cannot.`);
}

function checkHelp(settings: Settings, application: Application | undefined): Finding {
  const profile = createProfile(settings);
  if (application !== undefined) takeApplication(profile, application);
  const gaps = [
    ...(profile.privacyUrl
      ? []
      : ["/help links no privacy policy, which Discord requires, so set TARPIT_PRIVACY_URL."]),
    ...(profile.contact ? [] : ["/help names nobody to report a problem to, so set TARPIT_CONTACT."]),
  ];
  return gaps.length > 0 ? warn(gaps.join(" ")) : ok("/help links the privacy policy and gives the contact.");
}
