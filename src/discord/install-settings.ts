import {
  type APIApplication,
  type APIApplicationInstallParams,
  ApplicationIntegrationType as Install,
  OAuth2Scopes,
  PermissionsBitField,
} from "discord.js";
import { OPTIONAL_PERMISSIONS, PERMISSIONS } from "./client.js";

const INSTALLATION_PAGE = "On the developer portal's Installation page";

/** Lists the ways in which the application can be installed: to a server, or to a person's account. */
export function installContextsOf({ integration_types_config: config }: APIApplication): Install[] {
  if (config === undefined) return [Install.GuildInstall];
  return [Install.GuildInstall, Install.UserInstall].filter((context) => context in config);
}

/** Says who can install the application. */
export function describeInstalls(application: APIApplication): string {
  const who = application.bot_public ? "Any server's managers" : "Public Bot is off, so only you";
  const isForUsers = installContextsOf(application).includes(Install.UserInstall);
  return `${who} can add the bot, and User Install is ${isForUsers ? "on" : "off"}.`;
}

/** Lists the settings in the developer portal that break the bot, each as the fault and then the fix. */
export function findInstallProblems(application: APIApplication): string[] {
  return [
    application.interactions_endpoint_url &&
      "Discord sends slash commands and button presses to a web address, so the bot never gets them. On the " +
        "developer portal's General Information page, clear Interactions Endpoint URL.",
    application.bot_require_code_grant &&
      "No invite link can add the bot. On the developer portal's Bot page, switch off Requires OAuth2 Code Grant.",
    installContextsOf(application).includes(Install.GuildInstall)
      ? findLinkProblem(application)
      : `No server can add the bot. ${INSTALLATION_PAGE}, tick Guild Install.`,
  ].filter((problem): problem is string => Boolean(problem));
}

/** Checks the application's own install link, which is also the Add App button on the bot's profile. */
function findLinkProblem(application: APIApplication): string | undefined {
  const link = serverInstallOf(application);
  if (link === undefined) return undefined;
  const hasBot = link.scopes.includes(OAuth2Scopes.Bot);
  const names = nameMissing(link, PERMISSIONS);
  if (hasBot && names === "") return undefined;
  const fault = hasBot
    ? "The Add App button and the portal's install link give the bot too few permissions."
    : "The Add App button and the portal's install link add the commands but no bot, so ./run and replies go unheard.";
  if (application.custom_install_url)
    return `${fault} ${INSTALLATION_PAGE}, make the invite link the Custom URL.`;
  const additions = [...(hasBot ? [] : ["the scope bot"]), ...(names ? [`the permissions ${names}`] : [])];
  return `${fault} ${INSTALLATION_PAGE}, under Guild Install, add ${additions.join(" and ")}.`;
}

/** Says what the install link leaves out that only some features need. That is no fault. */
export function describeOptionalPermissions(application: APIApplication): string | undefined {
  const link = serverInstallOf(application);
  const names = link && nameMissing(link, OPTIONAL_PERMISSIONS);
  if (!names) return undefined;
  return `The portal's install link does not ask for ${names}, which only challenges' opt-in role and threads need.`;
}

function nameMissing({ permissions }: APIApplicationInstallParams, wanted: readonly bigint[]): string {
  const missing = new PermissionsBitField(BigInt(permissions)).missing([...wanted]);
  return missing.map((name) => name.replace(/\B[A-Z]/g, " $&")).join(", ");
}

/** Returns what the link asks of a server, or `undefined` if there is no link or it leads to someone's own site. */
function serverInstallOf(application: APIApplication): APIApplicationInstallParams | undefined {
  const {
    integration_types_config: config,
    install_params: legacy,
    custom_install_url: custom,
  } = application;
  const defaults = config?.[Install.GuildInstall]?.oauth2_install_params ?? legacy;
  if (!custom) return defaults;
  if (!/^https:\/\/discord\.com\/(?:api\/)?oauth2\/authorize\?/.test(custom)) return undefined;
  const query = new URL(custom).searchParams;
  const scopes = query.get("scope")?.split(" ") as OAuth2Scopes[] | undefined;
  const permissions = /^\d+$/.exec(query.get("permissions") ?? "")?.[0] ?? "0";
  return scopes === undefined ? defaults : { scopes, permissions };
}
