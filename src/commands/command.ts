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
import type { ChatFile } from "../discord/attachments.js";
import type { ChatContext } from "../discord/chat-context.js";
import type { Modal } from "../discord/components.js";
import type { Draft } from "../discord/draft.js";
import type { Showing } from "../discord/outbox.js";
import type { Caller } from "../discord/read-caller.js";
import type { RepliedTo } from "../discord/read-message.js";

/**
 * What a handler wants said. Handlers never respond themselves, and the jobs that they queue are held until
 * the response is sent, so that a job's result always finds its slot ready.
 */
export type Answer =
  /** Private for an interaction, and a reply for a message. */
  | Draft
  | { readonly show: Draft; readonly as: Showing }
  /** A draft that a person can provoke again and again. In public, it is rationed. */
  | { readonly refusal: Draft }
  /** A job will fill the caller's slot. */
  | { readonly pending: Showing }
  | { readonly modal: Modal }
  /** Deletes the message that holds the button. */
  | { readonly remove: true }
  /** Nothing to say. */
  | undefined;

export interface Invocation {
  /** What was typed after the command's name. */
  readonly text: string;
  readonly origin: Caller;
  readonly files?: readonly ChatFile[];
  readonly repliedTo?: RepliedTo | undefined;
  readonly digest?: string;
}

/** What a handler that gets an interaction says about itself. */
export interface Handling {
  /** How it is deferred if it nears Discord's three seconds, as a download can. The default is `private`. */
  readonly whenSlow?: Showing;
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
export interface Control extends Handling {
  readonly name: string;
  handle(context: ChatContext, use: ControlUse): Promise<Answer>;
}

export interface Command extends Handling {
  readonly name: string;
  /** @deprecated Read `definitions`. */
  readonly slashDescription?: string;
  /** Its slash command and its context menus. */
  readonly definitions?: readonly RESTPostAPIApplicationCommandsJSONBody[];
  readonly controls?: readonly Control[];
  /** Editing the typed command runs it again, and deleting it removes the answer. */
  readonly followsEdits?: boolean;
  /** When it is typed. It may be called twice for one message. */
  handle?(context: ChatContext, invocation: Invocation): Promise<Answer>;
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
