import {
  type APIApplicationCommandOptionChoice,
  ApplicationIntegrationType,
  type AutocompleteInteraction,
  type CommandInteraction,
  InteractionContextType,
  type MessageComponentInteraction,
  type ModalSubmitInteraction,
  type RESTPostAPIApplicationCommandsJSONBody,
} from "discord.js";
import type { Caller } from "../caller.js";
import type { ChatFile } from "../discord/attachments.js";
import type { Outbox, ResponseMode } from "../discord/outbox.js";
import type { RepliedTo } from "../discord/read-message.js";
import type { Context } from "../queue/context.js";
import type { Job } from "../queue/dispatch.js";
import type { Answer } from "./answer.js";

/** What the bot's process has beyond the rules' own context. */
export interface ChatContext extends Context {
  readonly outbox: Outbox;
  /** False without the Message Content intent. Mentions and DMs can be read all the same. */
  readonly canReadMessages: boolean;
}

export interface TypedUse {
  /** What was typed after the command's name. */
  readonly text: string;
  readonly caller: Caller;
  readonly files?: readonly ChatFile[];
  readonly repliedTo?: RepliedTo | undefined;
  readonly digest?: string;
}

/** What a handler that gets an interaction says about itself. */
export interface HandlerOptions {
  /** How it is deferred if it nears Discord's three seconds, as a download can. The default is `private`. */
  readonly whenSlow?: ResponseMode;
  /** Works for blocked people, and outside the allowed channels. It sees the operator's limits, not the server's. */
  readonly isAlwaysAllowed?: boolean;
}

export interface ControlUse {
  /** What follows the first colon of the id. A client can send anything here. */
  readonly argument: string;
  readonly caller: Caller;
  readonly interaction: MessageComponentInteraction | ModalSubmitInteraction;
}

/** The buttons, selects and modals whose ids start with this name. */
export interface Control extends HandlerOptions {
  readonly name: string;
  handle(context: ChatContext, use: ControlUse): Promise<Answer>;
}

export type Deliver = (context: ChatContext, job: Job) => Promise<void>;

export interface Command extends HandlerOptions {
  readonly name: string;

  /** Its slash command and its context menus. */
  readonly definitions?: readonly RESTPostAPIApplicationCommandsJSONBody[];
  readonly controls?: readonly Control[];
  /** The functions that send its feature's messages to Discord, by the kind of their job. */
  readonly deliveries?: Readonly<Record<string, Deliver>>;
  /** Editing the typed command runs it again, and deleting it removes the answer. */
  readonly followsEdits?: boolean;
  /** When it is typed. It may be called twice for one message. */
  handle?(context: ChatContext, invocation: TypedUse): Promise<Answer>;
  /** When one of its definitions is used. */
  use?(context: ChatContext, interaction: CommandInteraction, caller: Caller): Promise<Answer>;
  suggest?(
    context: ChatContext,
    interaction: AutocompleteInteraction,
    caller: Caller,
  ): Promise<APIApplicationCommandOptionChoice[]>;
}

type Reach = Pick<RESTPostAPIApplicationCommandsJSONBody, "integration_types" | "contexts">;

/** Also for people who install the bot for themselves, in places where it is not a member. */
export const EVERYWHERE: Reach = {
  integration_types: [ApplicationIntegrationType.GuildInstall, ApplicationIntegrationType.UserInstall],
  contexts: [
    InteractionContextType.Guild,
    InteractionContextType.BotDM,
    InteractionContextType.PrivateChannel,
  ],
};

export const SERVERS_ONLY: Reach = {
  integration_types: [ApplicationIntegrationType.GuildInstall],
  contexts: [InteractionContextType.Guild],
};
