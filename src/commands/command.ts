import {
  type APIApplicationCommandBasicOption,
  type APIApplicationCommandOptionChoice,
  type APIApplicationCommandSubcommandOption,
  ApplicationCommandOptionType,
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
import type { Profile } from "../discord/profile.js";
import type { MessageContent, RepliedTo } from "../discord/read-message.js";
import type { Context } from "../queue/context.js";
import type { Job } from "../queue/dispatch.js";
import type { Answer } from "./answer.js";

/** Handlers get the context that the features use, and also the way out to Discord. */
export interface ChatContext extends Context {
  readonly outbox: Outbox;
  /** It is false without the Message Content intent. Mentions and DMs can be read all the same. */
  readonly canReadMessages: boolean;
  readonly profile?: Readonly<Profile>;
}

export function canReadMessagesIn({ canReadMessages }: ChatContext, guildId: string | null): boolean {
  return canReadMessages || guildId === null;
}

/** Describes one use of a typed command, such as `./run lain`. */
export interface TypedCall extends Pick<MessageContent, "lead" | "isSpoiler"> {
  /** The text that follows the command's name. */
  readonly text: string;
  readonly caller: Caller;
  readonly files?: readonly ChatFile[];
  readonly repliedTo?: RepliedTo | undefined;
  readonly digest?: string;
}

/** A command or a control tells the router how to treat it. */
export interface HandlerOptions {
  /** How the interaction is deferred if its handler is slow, as a download can be. The default is `private`. */
  readonly whenSlow?: ResponseMode;
  /** The handler works for blocked people and in every channel, under the operator's limits and not the server's. */
  readonly isAlwaysAllowed?: boolean;
}

/** Describes one use of a control: a press of a button, a pick in a select, or a form that was sent. */
export interface Press {
  /** The part of the control's id after the first colon. A client can send anything here. */
  readonly argument: string;
  readonly caller: Caller;
  readonly interaction: MessageComponentInteraction | ModalSubmitInteraction;
}

/** A control handles every button, select and modal whose id starts with its name, as `stop:<run id>` does. */
export interface Control extends HandlerOptions {
  readonly name: string;
  handle(context: ChatContext, press: Press): Promise<Answer>;
}

export type Deliver = (context: ChatContext, job: Job) => Promise<void>;

export interface Command extends HandlerOptions {
  readonly name: string;
  /** The slash command and the context menus to register with Discord. */
  readonly definitions?: readonly RESTPostAPIApplicationCommandsJSONBody[];
  readonly controls?: readonly Control[];
  /** The functions that send the feature's messages to Discord, keyed by the kind of their job. */
  readonly deliveries?: Readonly<Record<string, Deliver>>;
  /** Editing the typed command runs it again, and deleting it removes the answer. */
  readonly followsEdits?: boolean;
  /** Answers the typed form of the command. After a failure it may be called again for the same message. */
  handle?(context: ChatContext, call: TypedCall): Promise<Answer>;
  /** Answers the slash command or one of the context menus. */
  use?(context: ChatContext, interaction: CommandInteraction, caller: Caller): Promise<Answer>;
  /** Offers choices while someone types an option of the slash command. */
  suggest?(
    context: ChatContext,
    interaction: AutocompleteInteraction,
    caller: Caller,
  ): Promise<APIApplicationCommandOptionChoice[]>;
}

type Availability = Pick<RESTPostAPIApplicationCommandsJSONBody, "integration_types" | "contexts">;

/** The command also works for people who install the bot for themselves, in places where the bot is not a member. */
export const EVERYWHERE: Availability = {
  integration_types: [ApplicationIntegrationType.GuildInstall, ApplicationIntegrationType.UserInstall],
  contexts: [
    InteractionContextType.Guild,
    InteractionContextType.BotDM,
    InteractionContextType.PrivateChannel,
  ],
};

export const SERVERS_ONLY: Availability = {
  integration_types: [ApplicationIntegrationType.GuildInstall],
  contexts: [InteractionContextType.Guild],
};

export type SlashOption = APIApplicationCommandBasicOption;

export function subcommand(
  name: string,
  description: string,
  ...options: SlashOption[]
): APIApplicationCommandSubcommandOption {
  return { type: ApplicationCommandOptionType.Subcommand, name, description, options };
}
