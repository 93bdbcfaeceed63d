import { EventEmitter } from "node:events";
import {
  ApplicationCommandType,
  ComponentType,
  InteractionType,
  RESTJSONErrorCodes,
} from "discord-api-types/v10";
import { isOfferedIn, isOfferedTo, ownersFor, wirePlace } from "./access.js";
import { ApiError, invalidField } from "./api-error.js";
import type { Channel } from "./channel.js";
import type { Chat } from "./chat.js";
import { type Command, typeOf } from "./command-schemas.js";
import type { Button, Select } from "./component-schemas.js";
import type { Upload } from "./compose.js";
import { Exchange, type InteractionOrigin, type InteractionResult } from "./exchange.js";
import type { Gateway } from "./gateway.js";
import { BOT, nextId } from "./ids.js";
import type { Message, Modal, User } from "./model.js";
import type { InteractionResponse } from "./schemas.js";
import {
  checkPicked,
  type FieldValues,
  fieldsData,
  type OptionValues,
  optionsData,
  Resolved,
} from "./user-input.js";
import { messageForBot } from "./wire.js";

/** Discord waits this long for the first response to an interaction. */
export const RESPONSE_DEADLINE_MS = 3000;

interface Pending {
  readonly exchange: Exchange;
  readonly settle: (result: InteractionResult) => void;
}

export interface CommandUse {
  /** If this is set, the person asks for the autocomplete of that option and does not use the command. */
  readonly focused?: string;
  /** A server's admins can open a command to anyone, whatever its `default_member_permissions`. */
  readonly isOpenedToAll?: boolean;
}

/** Sends commands, presses and forms to the bot. A method throws if Discord's client would not send the input. */
export class Interactions extends EventEmitter<{ registered: [] }> {
  commands: readonly Command[] = [];
  private readonly pending = new Map<string, Pending>();
  /** The oldest exchange comes first. */
  private readonly byToken = new Map<string, Exchange>();

  constructor(
    private readonly chat: Chat,
    private readonly gateway: Gateway,
    private readonly responseDeadlineMs: number,
  ) {
    super();
  }

  /** A command keeps its id for as long as it keeps its name. */
  register(commands: readonly Command[]): void {
    this.commands = commands.map((command) => ({
      ...command,
      id: this.find(typeOf(command), command.name)?.id ?? nextId(),
    }));
    this.emit("registered");
  }

  /** `name` includes the subcommand, as in "challenge create". */
  useCommand(
    user: User,
    channelId: string,
    name: string,
    values: OptionValues = {},
    use: CommandUse = {},
  ): Promise<InteractionResult> {
    const channel = this.chat.channel(channelId);
    const [first = "", ...path] = name.split(" ");
    const command = this.offered(user, channel, ApplicationCommandType.ChatInput, first, use);
    const resolved = new Resolved(this.chat, channel);
    const options = optionsData(command.options ?? [], path, { values, focused: use.focused, resolved });
    const type =
      use.focused === undefined
        ? InteractionType.ApplicationCommand
        : InteractionType.ApplicationCommandAutocomplete;
    const data = { ...identityOf(command), resolved, ...(options.length > 0 && { options }) };
    return this.start({ type, user, channel, commandName: name }, data, command);
  }

  /** Uses a command under "Apps" in a message's menu. The bot gets the message's text even without the intent. */
  useOnMessage(user: User, target: Message, name: string): Promise<InteractionResult> {
    const channel = this.channelOf(user, target);
    const command = this.offered(user, channel, ApplicationCommandType.Message, name, {});
    const messages = {
      [target.id]: messageForBot(this.chat, this.chat.message(channel.id, target.id), true),
    };
    const data = { ...identityOf(command), target_id: target.id, resolved: { messages } };
    return this.start(
      { type: InteractionType.ApplicationCommand, user, channel, commandName: name, isFromMenu: true },
      data,
      command,
    );
  }

  /** `message` is the message as the user last saw it, so it may have buttons that have since been removed. */
  pressButton(user: User, message: Message, customId: string): Promise<InteractionResult> {
    if (componentOf(message, customId)?.type !== ComponentType.Button) throw componentGone();
    return this.forge(user, message, customId);
  }

  pick(
    user: User,
    message: Message,
    customId: string,
    values: readonly string[],
  ): Promise<InteractionResult> {
    const select = componentOf(message, customId);
    if (select?.type !== ComponentType.StringSelect) throw componentGone();
    checkPicked(select, values, "values");
    return this.forge(user, message, customId, values);
  }

  /** Sends any custom id, even one that the message lacks. It comes from a select if `values` is given. */
  forge(
    user: User,
    message: Message,
    customId: string,
    values?: readonly string[],
  ): Promise<InteractionResult> {
    const componentType = values === undefined ? ComponentType.Button : ComponentType.StringSelect;
    const origin = {
      type: InteractionType.MessageComponent,
      user,
      channel: this.channelOf(user, message),
      message,
    };
    return this.start(origin, { custom_id: customId, component_type: componentType, values });
  }

  submit(user: User, modal: Modal, values: FieldValues = {}): Promise<InteractionResult> {
    const channel = this.chat.channel(modal.channelId);
    const resolved = new Resolved(this.chat, channel);
    const data = { custom_id: modal.custom_id, components: fieldsData(modal, values, resolved), resolved };
    const { message, commandName } = modal;
    return this.start({ type: InteractionType.ModalSubmit, user, channel, message, commandName }, data);
  }

  /** Takes the bot's first response to an interaction. */
  respond(
    id: string,
    token: string,
    response: InteractionResponse,
    uploads: readonly Upload[] = [],
  ): Exchange {
    const pending = this.pending.get(id);
    if (pending?.exchange.token !== token) throw new ApiError(404, RESTJSONErrorCodes.UnknownInteraction);
    pending.settle(pending.exchange.respond(response, uploads));
    return pending.exchange;
  }

  webhook(applicationId: string, token: string): Exchange {
    const exchange = this.byToken.get(token);
    if (exchange === undefined || Date.now() >= exchange.expiresAtMs) {
      throw new ApiError(401, RESTJSONErrorCodes.InvalidWebhookToken);
    }
    if (applicationId === BOT.id && exchange.isAcknowledged) return exchange;
    throw new ApiError(404, RESTJSONErrorCodes.UnknownWebhook);
  }

  /** Expires the tokens of all interactions so far, in one channel or in all, as if fifteen minutes had passed. */
  expireTokens(channelId?: string): void {
    for (const exchange of this.byToken.values()) {
      if (channelId === undefined || exchange.origin.channel.id === channelId) exchange.expiresAtMs = 0;
    }
  }

  private find(type: ApplicationCommandType, name: string): Command | undefined {
    return this.commands.find((command) => typeOf(command) === type && command.name === name);
  }

  private offered(
    user: User,
    channel: Channel,
    type: ApplicationCommandType,
    name: string,
    use: CommandUse,
  ): Command {
    const command = this.find(type, name);
    if (command === undefined || !isOfferedIn(this.chat, channel, command)) {
      throw new ApiError(404, RESTJSONErrorCodes.UnknownApplicationCommand);
    }
    if (use.isOpenedToAll || isOfferedTo(this.chat, channel, command, user)) return command;
    throw new ApiError(403, RESTJSONErrorCodes.MissingPermissions);
  }

  private channelOf(user: User, { channelId, interaction }: Message): Channel {
    if (interaction?.isPrivate && interaction.user.id !== user.id)
      throw new ApiError(404, RESTJSONErrorCodes.UnknownMessage);
    return this.chat.channel(channelId);
  }

  private start(origin: InteractionOrigin, data: object, command?: Command): Promise<InteractionResult> {
    const { chat } = this;
    const { type, user, channel, message } = origin;
    const owners = message?.interaction?.owners ?? ownersFor(chat, channel, user, command);
    const exchange = new Exchange(chat, { ...origin, owners });
    const { id, token } = exchange;
    chat.addUser(user);
    this.forgetExpired();
    this.byToken.set(token, exchange);
    return new Promise((settle) => {
      this.pending.set(id, { exchange, settle });
      setTimeout(() => {
        this.pending.delete(id);
        settle("unanswered");
      }, this.responseDeadlineMs).unref();
      const event = {
        ...wirePlace(chat, channel, user),
        id,
        token,
        type,
        data,
        message: message && messageForBot(chat, chat.messages.get(message.id) ?? message, true),
        version: 1,
        application_id: BOT.id,
        authorizing_integration_owners: owners,
        entitlements: [],
      };
      this.gateway.dispatch("INTERACTION_CREATE", event, channel.guildId);
    });
  }

  private forgetExpired(): void {
    for (const [token, { expiresAtMs }] of this.byToken) {
      if (Date.now() < expiresAtMs) return;
      this.byToken.delete(token);
    }
  }
}

function identityOf(command: Command): object {
  return { id: command.id ?? nextId(), name: command.name, type: typeOf(command) };
}

function componentOf({ rows }: Message, customId: string): Button | Select | undefined {
  return rows
    .flatMap(({ components }) => components)
    .find(({ custom_id, disabled }) => custom_id === customId && !disabled);
}

function componentGone(): ApiError {
  return invalidField(
    ["data", "custom_id"],
    "COMPONENT_VALIDATION_FAILED",
    "That button is gone or disabled.",
  );
}
