import { PermissionFlagsBits, RESTJSONErrorCodes } from "discord-api-types/v10";
import { ApiError, invalidField } from "./api-error.js";
import { type Channel, checkMayAdd, checkMayEdit, checkMaySend, may } from "./channel.js";
import { compose, filesAfterEdit, newFiles, PING_EVERYTHING, type Upload, wordsOf } from "./compose.js";
import { Files } from "./files.js";
import { BOT, nextId } from "./ids.js";
import type { Attachment, Message, User } from "./model.js";
import { Places } from "./places.js";
import { MAX_USER_CONTENT_LENGTH, type MessageBody } from "./schemas.js";

/** Discord says that it remembers a nonce for "a few minutes". */
const NONCE_WINDOW_MS = 3 * 60_000;

export interface SayOptions {
  readonly files?: readonly Attachment[];
  /** This is the "@ ON" switch that Discord shows above a reply. */
  readonly pingsReplied?: boolean;
}

/** A page of history is next to one message, or else at the channel's end. */
export interface HistoryPage {
  readonly limit: number;
  readonly before?: bigint | undefined;
  readonly after?: bigint | undefined;
}

/** Holds the messages, and applies Discord's rules for who may write what. */
export class Chat extends Places {
  /** The oldest message comes first. */
  readonly messages = new Map<string, Message>();
  readonly files = new Files();
  private readonly byChannel = new Map<string, Map<string, Message>>();
  private readonly byNonce = new Map<string, Message>();

  messagesIn(channelId: string): Message[] {
    return [...(this.byChannel.get(channelId)?.values() ?? [])];
  }

  message(channelId: string, id: string): Message {
    const message = this.messages.get(id);
    if (message?.channelId !== channelId) throw new ApiError(404, RESTJSONErrorCodes.UnknownMessage);
    return message;
  }

  /** Stores a message without sending any event. */
  keep(message: Message): Message {
    const { id, channelId, nonce } = message;
    this.files.remove(this.messages.get(id)?.attachments ?? []);
    this.files.add(message.attachments);
    this.messages.set(id, message);
    this.byChannel.set(channelId, (this.byChannel.get(channelId) ?? new Map()).set(id, message));
    if (nonce !== undefined) this.byNonce.set(nonce, message);
    return message;
  }

  /** Posts a person's message. */
  say(
    author: User,
    channelId: string,
    content: string,
    replyToId?: string,
    options: SayOptions = {},
  ): Message {
    const { files: attachments = [], pingsReplied = true } = options;
    checkUserContent(content);
    const repliedTo = replyToId === undefined ? undefined : this.publicMessage(channelId, replyToId);
    const body = { content, allowed_mentions: { ...PING_EVERYTHING, replied_user: pingsReplied } };
    return this.create(
      this.channel(channelId),
      body,
      { author: this.addUser(author), attachments },
      repliedTo,
    );
  }

  /** Posts through a webhook, which may take any name and cannot reply. Nothing says who is behind it. */
  sayByWebhook(
    webhook: User,
    channelId: string,
    content: string,
    files: readonly Attachment[] = [],
    webhookOwnerId?: string,
  ): Message {
    const fields = { author: { ...webhook, isBot: true }, isFromWebhook: true, attachments: files };
    return this.create(this.channel(channelId), { content }, { ...fields, webhookOwnerId });
  }

  /** Edits a person's message. */
  reword(author: User, { channelId, id }: Message, content: string): Message {
    const before = this.messageBy(author, channelId, id);
    checkUserContent(content);
    const repliedUserId = this.messages.get(before.replyToId ?? "")?.author.id;
    const stillPinged = before.pings.find((pinged) => pinged === repliedUserId);
    return this.replace({
      ...compose(before, { content }, before.attachments, stillPinged),
      editedAtMs: Date.now(),
    });
  }

  /** Pins a message, or adds a link preview or a thread. Discord sends an update for these, but does not count an edit. */
  decorate(
    { channelId, id }: Message,
    changes: Partial<Pick<Message, "isPinned" | "embeds" | "threadName">>,
  ): Message {
    return this.replace({ ...this.publicMessage(channelId, id), ...changes });
  }

  /** Deletes messages of one channel, without checking any permission. */
  remove(targets: readonly Message[]): void {
    const messages = targets.map(({ channelId, id }) => this.message(channelId, id));
    for (const { id, channelId, attachments } of messages) {
      this.messages.delete(id);
      this.byChannel.get(channelId)?.delete(id);
      this.files.remove(attachments);
    }
    this.emit("deleted", messages);
  }

  /** Posts the bot's message. This method and the next four apply the bot's permissions in the channel. */
  post(channelId: string, body: MessageBody, uploads: readonly Upload[]): Message {
    const channel = this.botChannel(channelId);
    const nonce = body.nonce?.toString();
    const earlier = body.enforce_nonce && nonce !== undefined ? this.byNonce.get(nonce) : undefined;
    if (earlier !== undefined && Date.now() - earlier.createdAtMs < NONCE_WINDOW_MS) return earlier;

    const { embeds = [], message_reference: reference } = body;
    checkMaySend(channel, {
      content: wordsOf(body),
      isReply: reference !== undefined,
      hasFiles: uploads.length > 0,
      hasEmbeds: embeds.length > 0,
    });
    const repliedTo = reference && this.findPublicMessage(channelId, reference.message_id);
    if (reference?.fail_if_not_exists && repliedTo === undefined) {
      throw invalidField(["message_reference"], "MESSAGE_REFERENCE_UNKNOWN_MESSAGE", "Unknown message");
    }
    return this.create(channel, body, { attachments: newFiles(body, uploads), nonce }, repliedTo);
  }

  read(channelId: string, id: string): Message {
    if (!may(this.botChannel(channelId), PermissionFlagsBits.ReadMessageHistory)) {
      throw new ApiError(403, RESTJSONErrorCodes.MissingAccess);
    }
    return this.publicMessage(channelId, id);
  }

  /** The newest message comes first. Without Read Message History, Discord gives an empty page and no error. */
  history(channelId: string, { limit, before, after }: HistoryPage): Message[] {
    if (!may(this.botChannel(channelId), PermissionFlagsBits.ReadMessageHistory)) return [];
    const all = this.messagesIn(channelId).filter(({ interaction }) => !interaction?.isPrivate);
    const page =
      after === undefined
        ? all.filter(({ id }) => before === undefined || BigInt(id) < before).slice(-limit)
        : all.filter(({ id }) => BigInt(id) > after).slice(0, limit);
    return page.reverse();
  }

  edit(channelId: string, id: string, body: MessageBody, uploads: readonly Upload[] = []): Message {
    const channel = this.botChannel(channelId);
    const before = this.messageBy(BOT, channelId, id);
    checkMayAdd(channel, uploads.length > 0, (body.embeds?.length ?? 0) > 0);
    return this.revise(before, body, uploads);
  }

  delete(channelId: string, id: string): void {
    const channel = this.botChannel(channelId);
    const message = this.publicMessage(channelId, id);
    if (message.author.id !== BOT.id && !may(channel, PermissionFlagsBits.ManageMessages)) {
      const { CannotExecuteActionOnDMChannel, MissingPermissions } = RESTJSONErrorCodes;
      throw new ApiError(
        403,
        channel.guildId === undefined ? CannotExecuteActionOnDMChannel : MissingPermissions,
      );
    }
    this.remove([message]);
  }

  create(channel: Channel, body: MessageBody, fields: Partial<Message>, repliedTo?: Message): Message {
    const blank: Message = {
      kind: "message",
      id: nextId(),
      channelId: channel.id,
      author: BOT,
      content: "",
      createdAtMs: Date.now(),
      replyToId: repliedTo?.id,
      rows: [],
      embeds: [],
      attachments: [],
      pings: [],
      ...fields,
    };
    // An answer to an interaction comes from a webhook, and a reply to a webhook pings nobody.
    const repliedUserId = repliedTo?.interaction === undefined ? repliedTo?.author.id : undefined;
    const composed = compose(blank, body, blank.attachments, repliedUserId);
    const message = { ...composed, pings: composed.pings.filter((id) => !this.isSilent(id, composed)) };
    if (channel.threadState === "archived") this.changeChannel(channel, { threadState: "open" });
    this.emit("created", this.keep(message));
    return message;
  }

  /** Edits one of the bot's messages, whether the bot's token or an interaction's token reached it. */
  revise(before: Message, body: MessageBody, uploads: readonly Upload[]): Message {
    if (!before.interaction?.isPrivate) checkMayEdit(this.channel(before.channelId), wordsOf(body));
    const { isLoading, ...rest } = before;
    const after = compose(rest, body, filesAfterEdit(before, body, uploads));
    return this.replace(isLoading ? after : { ...after, editedAtMs: Date.now() });
  }

  /** The bot's mention of a role notifies nobody, unless the role is mentionable or the bot may mention everyone. */
  private isSilent(id: string, { author, channelId }: Message): boolean {
    const channel = this.channel(channelId);
    const role = this.guildOf(channel)?.roles.get(id);
    return (
      author.id === BOT.id &&
      role?.isMentionable === false &&
      !may(channel, PermissionFlagsBits.MentionEveryone)
    );
  }

  private replace(message: Message): Message {
    this.emit("edited", this.keep(message));
    return message;
  }

  /** An ephemeral message is not part of its channel, so the channel's routes do not find it. */
  private findPublicMessage(channelId: string, id: string): Message | undefined {
    const message = this.byChannel.get(channelId)?.get(id);
    return message?.interaction?.isPrivate ? undefined : message;
  }

  private publicMessage(channelId: string, id: string): Message {
    const message = this.findPublicMessage(channelId, id);
    if (message === undefined) throw new ApiError(404, RESTJSONErrorCodes.UnknownMessage);
    return message;
  }

  private messageBy(author: User, channelId: string, id: string): Message {
    const message = this.publicMessage(channelId, id);
    if (message.author.id === author.id) return message;
    throw new ApiError(403, RESTJSONErrorCodes.CannotEditMessageAuthoredByAnotherUser);
  }
}

function checkUserContent(content: string): void {
  if (content.length <= MAX_USER_CONTENT_LENGTH) return;
  throw invalidField(
    ["content"],
    "BASE_TYPE_MAX_LENGTH",
    `Discord allows ${MAX_USER_CONTENT_LENGTH} characters in a message.`,
  );
}
