import { setTimeout as sleep } from "node:timers/promises";
import { type APIMessage, type Client, PermissionFlagsBits } from "discord.js";
import type { Wait } from "../../all-features/waits.js";
import { isLater } from "../../caller.js";
import { findSessionOfMessage } from "../../debugger/session.js";
import { readHistory } from "../../discord/history.js";
import { botLacks } from "../../discord/permissions.js";
import { readMessage } from "../../discord/read-message.js";
import type { Log } from "../../log.js";
import { wasInput } from "../../runs/follow-ups.js";
import { findRunOfReply } from "../../runs/replies.js";
import type { ChatContext } from "../command.js";
import { type IncomingMessage, withCommand } from "../read-command.js";
import { commandOf, postAnswer, takeMessage } from "../route-message.js";

/** These outlast a hiccup at Discord. After them the history is given up, since its people's new messages are waiting. */
const MAX_READ_ATTEMPTS = 5;
const READ_RETRY_MS = 1000;
/** This outlasts a restart of the database. A message that fails for longer must not hold up the rest for ever. */
const GIVE_UP_AFTER_MS = 60_000;

export interface Listener {
  readonly client: Client;
  readonly context: ChatContext;
  readonly log: Log;
}

/** A gap is the part of one channel's history that may hold input which the bot has not heard. */
export class Gap {
  private readonly waits: Wait[];
  private firstLiveId: string | undefined;
  private unread: IncomingMessage[] | undefined;
  private failingSinceMs: number | undefined;
  /** Each person gets one notice at most, however many of their missed messages deserve one. */
  private readonly toldIds = new Set<string>();

  constructor(
    private readonly listener: Listener,
    private readonly first: Wait,
  ) {
    this.waits = [first];
  }

  add(wait: Wait): void {
    this.waits.push(wait);
  }

  concerns(authorId: string): boolean {
    return this.waits.some((wait) => mayAnswer(wait, authorId));
  }

  /** The gap ends where live events begin. They are handled in the usual way, once the gap has been filled. */
  endAt(liveId: string): void {
    if (this.firstLiveId === undefined || isLater(this.firstLiveId, liveId)) this.firstLiveId = liveId;
  }

  /** Takes the missed input in order. If the database fails, another call goes on from there with no new request. */
  async fill(): Promise<void> {
    this.unread ??= await this.readUnanswered();
    for (let next = this.unread[0]; next !== undefined; next = this.unread[0]) {
      try {
        if (await this.isMissedInput(next)) await this.take(next);
      } catch (error) {
        this.failingSinceMs ??= Date.now();
        if (Date.now() - this.failingSinceMs < GIVE_UP_AFTER_MS) throw error;
        this.listener.log.error({ error }, "gave up on a missed reply");
      }
      this.failingSinceMs = undefined;
      this.unread.shift();
    }
  }

  /** A message that the bot has replied to was heard, even if it was not taken. */
  private async readUnanswered(): Promise<IncomingMessage[]> {
    const { client } = this.listener;
    const history = await this.read();
    const ours = history.filter(({ author }) => author.id === client.user?.id);
    const answeredIds = new Set(ours.map(({ message_reference: reference }) => reference?.message_id));
    return history.flatMap((raw) => {
      if (answeredIds.has(raw.id)) return [];
      const message = readMessage(client, { ...raw, guild_id: this.first.guildId ?? undefined });
      return message === undefined ? [] : withCommand(client, message);
    });
  }

  private async read(): Promise<APIMessage[]> {
    const { client, context, log } = this.listener;
    const { channelId } = this.first;
    const { ReadMessageHistory, SendMessages } = PermissionFlagsBits;
    if (botLacks(client, channelId, ReadMessageHistory | SendMessages)) return [];
    const afterId = this.waits.map((wait) => wait.lastMessageId).reduce((a, b) => (isLater(a, b) ? b : a));
    for (let attempt = 1; attempt <= MAX_READ_ATTEMPTS; attempt++) {
      try {
        return await readHistory(context.outbox, channelId, afterId);
      } catch (error) {
        log.warn({ error, channelId, attempt }, "could not read a channel's history");
        await sleep(READ_RETRY_MS);
      }
    }
    return [];
  }

  private async isMissedInput(message: IncomingMessage): Promise<boolean> {
    const { db, limits } = this.listener.context;
    const { caller, repliedTo, sentAtMs = 0 } = message;
    const waits = this.waits.filter(
      (wait) => mayAnswer(wait, caller.authorId) && isLater(caller.messageId, wait.lastMessageId),
    );
    const isLive = this.firstLiveId !== undefined && !isLater(this.firstLiveId, caller.messageId);
    if (waits.length === 0 || isLive || repliedTo?.isOurs === false) return false;
    if (repliedTo !== undefined) {
      const { messageId, itsReplyToId } = repliedTo;
      const id =
        (await findRunOfReply(db, messageId, itsReplyToId)) ??
        (await findSessionOfMessage(db, messageId, itsReplyToId));
      const wait = waits.find((each) => each.id === id);
      // An open run's gap starts before its latest input.
      return (
        wait !== undefined && !(wait.isOpen && (await wasInput(this.listener.context, caller.messageId)))
      );
    }
    // Only a prompt that the person saw makes a plain message input, and not one that earlier missed input leads to.
    const isInTime = ({ followUpUntil }: Wait): boolean => {
      const leftMs = (followUpUntil?.getTime() ?? 0) - sentAtMs;
      return leftMs > 0 && leftMs <= 1000 * limits.followUpSeconds;
    };
    return commandOf(message) === undefined && waits.some(isInTime);
  }

  /** A missed message is only ever input. Its command, if it has one, is not run this late. */
  private async take(missed: IncomingMessage): Promise<void> {
    const { context, log } = this.listener;
    const message = { ...missed, command: undefined };
    const owed = await takeMessage(context, message);
    if (owed === undefined || this.toldIds.has(message.caller.authorId)) return;
    this.toldIds.add(message.caller.authorId);
    await postAnswer(context, message, owed).catch((error: unknown) =>
      log.warn({ error }, "could not answer"),
    );
  }
}

function mayAnswer({ isOpen, authorId }: Wait, userId: string): boolean {
  return isOpen || authorId === userId;
}
