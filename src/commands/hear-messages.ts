import { PermissionFlagsBits } from "discord.js";
import { discardAnswers, recordCopy } from "../all-features/answers.js";
import { botLacks } from "../discord/permissions.js";
import type { RawMessage } from "../discord/read-caller.js";
import { type ChatMessage, readMessage, readWebhookMessage } from "../discord/read-message.js";
import { APOLOGY, type EventOrder } from "./event-order.js";
import { withPastedCommand } from "./long-paste.js";
import type { LiveEvent } from "./missed/catch-up.js";
import type { Listener } from "./missed/gap.js";
import { type ProxiedMessage, ProxyWatch } from "./proxies.js";
import { type IncomingMessage, withCommand } from "./read-command.js";
import { retry } from "./retry.js";
import {
  commandOf,
  isAddressedToUs,
  type OwedAnswer,
  postAnswer,
  takeEdit,
  takeMessage,
  takeUntagged,
} from "./route-message.js";

/**
 * A failed event is retried for long enough to outlast a database restart. Handling an event twice is safe, and giving
 * up is costly: a plain message that was meant as input is lost with no apology.
 */
const RETRY_FOR_MS = 10_000;
const RETRY_INTERVAL_MS = 500;

type Heard = IncomingMessage & ProxiedMessage;

/** Turns the gateway's events about messages into what people meant by them, and hands that to the router. */
export class MessageHearer {
  readonly proxies = new ProxyWatch((original, copy) => this.onReplaced(original, copy));

  constructor(
    private readonly listener: Listener,
    private readonly order: EventOrder,
  ) {}

  onCreated(raw: RawMessage): void {
    const post = readWebhookMessage(raw);
    if (post !== undefined) this.proxies.offer(post);
    const heard = this.read(raw);
    if (heard === undefined) return;
    const message = this.admitted(heard);
    this.proxies.watch(message);
    // A command is run at once, since its copy can still correct it.
    const version = commandOf(message) ? message : this.asMeant(message);
    const repliedToId = message.repliedTo?.isOurs ? message.repliedTo.messageId : undefined;
    this.answer({ ...message.caller, repliedToId }, version, takeMessage);
  }

  onUpdated(raw: RawMessage): void {
    // A message that was never edited has only been pinned, or given a link preview.
    const message = raw.edited_timestamp ? this.read(raw) : undefined;
    if (message === undefined) return;
    this.proxies.watch(message);
    this.answer({ ...message.caller, isEdit: true }, this.unpacked(message), takeEdit);
  }

  onDeleted(channelId: string, messageId: string): void {
    this.discard(channelId, messageId, this.proxies.isGone(channelId, messageId));
  }

  /** Only moderators delete in bulk, so no copy is waited for. */
  onPurged(channelId: string, messageIds: readonly string[]): void {
    for (const id of messageIds) this.discard(channelId, id, true);
  }

  /** A command's copy counts as an edit of the command, which changes nothing unless tags were left out. */
  private onReplaced(original: ChatMessage, copy: ProxiedMessage): void {
    const { client } = this.listener;
    const event = { ...original.caller, isEdit: true };
    if (commandOf(withCommand(client, original)) === undefined)
      this.answer(event, this.asNew(withCommand(client, copy)), (context, message) =>
        takeUntagged(context, original, message),
      );
    else this.answer(event, withCommand(client, { ...copy, editedAtMs: Date.now() }), takeEdit);
  }

  /** Where the bot may not post, it does not listen. A run there would be wasted, and its prompt never seen. */
  private read(raw: RawMessage): Heard | undefined {
    const { client } = this.listener;
    const message = readMessage(client, raw);
    if (message === undefined || botLacks(client, raw.channel_id, PermissionFlagsBits.SendMessages))
      return undefined;
    return withCommand(client, message);
  }

  /** A proxy bot, or Discord's own client, may have put what the person wrote into another form. */
  private async asMeant(message: ChatMessage): Promise<Heard> {
    const untagged = withCommand(this.listener.client, await this.proxies.untagged(message));
    return this.asNew(await this.unpacked(untagged));
  }

  private async unpacked(message: Heard): Promise<Heard> {
    const { client, context } = this.listener;
    return commandOf(message) ? message : withPastedCommand(client, message, context.limits);
  }

  /** The answer to a copy replies to that copy, since the person's own message is gone. */
  private asNew(message: Heard): Heard {
    const { caller, copyId = caller.messageId } = message;
    return this.admitted({ ...message, caller: { ...caller, messageId: copyId } });
  }

  /** A command is counted as it arrives, or a flood would pile up unseen behind its person's earlier commands. */
  private admitted(message: Heard): Heard {
    if (commandOf(message) === undefined) return message;
    return { ...message, isAdmitted: this.listener.context.outbox.admitCommand(message.caller.channelId) };
  }

  /** `version` is the event's message, or what has taken that message's place. */
  private answer(event: LiveEvent, version: Heard | Promise<Heard>, take: typeof takeMessage): void {
    const { context } = this.listener;
    const insisting = retrier();
    const apology = async (): Promise<OwedAnswer | undefined> =>
      isAddressedToUs(await version) ? { draft: APOLOGY } : undefined;
    this.order.handle(event.messageId, async () => {
      const owed = await this.order.afterEarlier(
        event,
        async () => take(context, await version),
        apology,
        insisting,
      );
      const message = await version;
      if (owed !== undefined) await retrier()(() => postAnswer(context, message, owed));
      const { copyId } = message;
      if (copyId !== undefined && commandOf(message)?.followsEdits)
        await retrier()(() => recordCopy(context.db, message.caller.messageId, copyId));
    });
  }

  private discard(channelId: string, messageId: string, isGone: boolean | Promise<boolean>): void {
    this.order.handle(this.proxies.originalIdOf(channelId, messageId), async () => {
      if (await isGone) await retrier()(() => discardAnswers(this.listener.context, [messageId]));
    });
  }
}

/** Makes a function that retries an action. The deadline counts from now, so time spent waiting for earlier events counts too. */
function retrier(): <Result>(action: () => Promise<Result>) => Promise<Result> {
  const deadlineMs = Date.now() + RETRY_FOR_MS;
  return (action) =>
    retry(action, RETRY_INTERVAL_MS, (error) => {
      if (Date.now() >= deadlineMs) throw error;
    });
}
