import {
  type APIApplication,
  ApplicationIntegrationType as Install,
  OAuth2Scopes,
  RESTJSONErrorCodes,
} from "discord-api-types/v10";
import { Hono } from "hono";
import { ApiError, invalidField } from "./api-error.js";
import { type Command, type CommandOption, commandList, typeOf } from "./command-schemas.js";
import { intentFlags } from "./gateway.js";
import { BOT } from "./ids.js";
import type { BotRouteOptions } from "./options.js";
import { RateWindow, rateLimited } from "./rate-limits.js";
import type { WithBody } from "./requests.js";
import { validate } from "./schemas.js";
import { wireUser } from "./wire.js";

const IDENTIFIES_PER_DAY = 1000;
const DAY_MS = 86_400_000;
/** Discord does not publish its limit on registering commands. Bots report waits of a minute and more. */
const REGISTRATIONS_PER_WINDOW = 2;
const REGISTRATION_WINDOW_MS = 60_000;

const COMMANDS_ONLY = { scopes: [OAuth2Scopes.ApplicationsCommands], permissions: "0" };
/** The developer portal gives a new application these settings. Its install link adds the commands, but no bot. */
const NEW_APPLICATION: Partial<APIApplication> = {
  bot_public: true,
  bot_require_code_grant: false,
  interactions_endpoint_url: null,
  integration_types_config: {
    [Install.GuildInstall]: { oauth2_install_params: COMMANDS_ONLY },
    [Install.UserInstall]: { oauth2_install_params: COMMANDS_ONLY },
  },
};

/** These routes are about the application itself: its settings, its commands and its logins. */
export function applicationRoutes(options: BotRouteOptions): Hono<WithBody> {
  const { interactions, gatewayUrl, allowsMessageContent = true, shardCount = 1 } = options;
  const { hasRouteLimits = true, registrationWindowMs = REGISTRATION_WINDOW_MS } = options;
  const routes = new Hono<WithBody>();
  const registrations = new RateWindow(REGISTRATIONS_PER_WINDOW, registrationWindowMs);
  const settings = (): Partial<APIApplication> => ({ ...NEW_APPLICATION, ...options.application });

  routes.get("/gateway/bot", (context) => {
    const limit = {
      total: IDENTIFIES_PER_DAY,
      remaining: IDENTIFIES_PER_DAY,
      reset_after: DAY_MS,
      max_concurrency: shardCount,
      ...options.logins,
    };
    return context.json({ url: gatewayUrl(), shards: shardCount, session_start_limit: limit });
  });

  routes.on("GET", ["/applications/:me{(?:@|%40)me}", "/oauth2/applications/:me{(?:@|%40)me}"], (context) =>
    context.json({ ...wireApplication(allowsMessageContent), ...settings() }),
  );

  routes.on(["GET", "PUT"], "/applications/:id/commands", (context) => {
    if (context.req.param("id") !== BOT.id) throw new ApiError(404, RESTJSONErrorCodes.UnknownApplication);
    if (context.req.method === "PUT") {
      const waitMs = hasRouteLimits ? registrations.waitMs() : 0;
      if (waitMs > 0) return rateLimited(context, waitMs, "user");
      const commands = validate(commandList, context.var.json);
      checkInstallContexts(commands, settings());
      interactions.register(commands);
    }
    return context.json(interactions.commands.map(wireCommand));
  });

  return routes;
}

export function wireApplication(allowsMessageContent: boolean): object {
  const flags = intentFlags(allowsMessageContent);
  return { id: BOT.id, name: BOT.name, description: "", icon: null, bot: wireUser(BOT), flags };
}

function checkInstallContexts(commands: readonly Command[], settings: Partial<APIApplication>): void {
  const supported = settings.integration_types_config ?? {};
  const index = commands.findIndex((command) =>
    command.integration_types?.some((type) => !(type in supported)),
  );
  if (index >= 0)
    throw invalidField(
      [index, "integration_types"],
      "APPLICATION_INTEGRATION_TYPE_NOT_SUPPORTED",
      "The application does not support this installation context.",
    );
}

/** Discord does not give a command back as it was sent. It adds some defaults, and leaves others out. */
function wireCommand(command: Command): object {
  return {
    default_member_permissions: null,
    dm_permission: true,
    contexts: null,
    nsfw: false,
    ...command,
    type: typeOf(command),
    options: wireOptions(command.options),
    application_id: BOT.id,
    version: command.id,
  };
}

function wireOptions(options: readonly CommandOption[] = []): object[] | undefined {
  if (options.length === 0) return undefined;
  return options.map((option) => ({
    ...option,
    required: option.required || undefined,
    options: wireOptions(option.options),
  }));
}
