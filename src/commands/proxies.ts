// A proxy bot, such as PluralKit, deletes a person's message and posts a copy through a webhook, under another name.
// The person may have put tags around the text to choose that name, and the copy lacks them.
import { EventEmitter, once } from "node:events";
import type { CallerIds } from "../caller.js";
import type { ChatMessage, WebhookMessage } from "../discord/read-message.js";

/** Even a proxy bot that is lagging has acted by now. Nobody's chat stays in memory for longer. */
const WATCH_MS = 10_000;
/** PluralKit deletes a message one second after it has posted the copy, which is the longest step that we know of. */
const STEP_MS = 2000;
/** This leaves room for a custom emoji as a tag. */
export const MAX_TAGS_LENGTH = 64;
/** A person's messages are held back only for this long after their latest copy, in case they have stopped. */
const HABIT_MS = 3_600_000;
/** A webhook cannot reply, so a proxy bot may quote the replied-to message above the text. */
const QUOTE = /^(?:> .*\n)+/;

/** A person's message as its copy words it. */
export interface ProxiedMessage extends ChatMessage {
  /** This is undefined if the copy could be someone else's, whose deletion must then not touch this person's run. */
  readonly copyId?: string | undefined;
}

interface Watched {
  readonly message: ChatMessage;
  copies: Copy[];
  isDeleted: boolean;
  isHeld: boolean;
  replacement?: ProxiedMessage;
}

interface Copy extends WebhookMessage {
  /** Several people have just said the same, so this is the copy of any one of them. */
  readonly isShared: boolean;
}

type Person = Pick<CallerIds, "guildId" | "authorId">;

/**
 * Pairs people's messages with their copies. A webhook alone can do nothing: a copy counts only for a message that its
 * person has just sent, that has been deleted, and that holds the copy's text.
 */
export class ProxyWatch {
  private readonly byChannel = new Map<string, Map<string, Watched>>();
  private readonly habits = new Map<string, NodeJS.Timeout>();
  /** Each event is named by the id of the message that has been replaced. */
  private readonly replacements = new EventEmitter();

  /** `onReplaced` hears of each message that was replaced after it had been let through. */
  constructor(private readonly onReplaced: (original: ChatMessage, copy: ProxiedMessage) => void) {}

  watch(message: ChatMessage): void {
    const { guildId, channelId, messageId } = message.caller;
    if (guildId === null) return;
    const inChannel = this.byChannel.get(channelId) ?? new Map<string, Watched>();
    const watched = { message, copies: [], isDeleted: false, isHeld: false };
    this.byChannel.set(channelId, inChannel.set(messageId, watched));
    setTimeout(() => {
      if (inChannel.get(messageId) === watched && inChannel.delete(messageId) && inChannel.size === 0)
        this.byChannel.delete(channelId);
    }, WATCH_MS).unref();
  }

  /** Input cannot be taken back, so if its person writes through a proxy, this waits for the copy without the tags. */
  async untagged(message: ChatMessage): Promise<ProxiedMessage> {
    const { caller } = message;
    const watched = this.byChannel.get(caller.channelId)?.get(caller.messageId);
    if (watched === undefined || !this.habits.has(keyOf(caller))) return message;
    watched.isHeld = true;
    await this.awaitStep(watched);
    if (watched.isDeleted || watched.copies.length > 0) await this.awaitStep(watched);
    watched.isHeld = false;
    return watched.replacement ?? message;
  }

  noteHabit(person: Person): void {
    const key = keyOf(person);
    clearTimeout(this.habits.get(key));
    this.habits.set(key, setTimeout(() => this.habits.delete(key), HABIT_MS).unref());
  }

  /** Gives a webhook's message to the messages that it fits best. */
  offer(post: WebhookMessage): void {
    const fits = this.watchedIn(post.channelId).flatMap((watched) => {
      const content = watched.replacement ? undefined : copiedText(watched.message, post);
      return content === undefined
        ? []
        : { watched, content, tagsLength: watched.message.content.length - content.length };
    });
    const leastTagsLength = Math.min(...fits.map(({ tagsLength }) => tagsLength));
    const best = fits.filter(({ tagsLength }) => tagsLength === leastTagsLength);
    const isShared = new Set(best.map(({ watched }) => watched.message.caller.authorId)).size > 1;
    for (const { watched, content } of best) watched.copies.push({ ...post, content, isShared });
    for (const { watched } of best) this.replaceIfDue(watched);
  }

  /** Notes a deletion, and resolves to whether the message is gone for good, which a moment's wait will tell. */
  async isGone(channelId: string, messageId: string): Promise<boolean> {
    this.withdraw(channelId, messageId);
    const watched = this.byChannel.get(channelId)?.get(messageId);
    if (watched === undefined) return true;
    watched.isDeleted = true;
    this.replaceIfDue(watched);
    await this.awaitStep(watched);
    return watched.replacement === undefined;
  }

  /** Gives the id of the message that a recent copy replaced. Any other id is given back. */
  originalIdOf(channelId: string, messageId: string): string {
    const watched = this.watchedIn(channelId).find(({ replacement }) => replacement?.copyId === messageId);
    return watched?.message.caller.messageId ?? messageId;
  }

  private watchedIn(channelId: string): Watched[] {
    return [...(this.byChannel.get(channelId)?.values() ?? [])];
  }

  private withdraw(channelId: string, copyId: string): void {
    for (const watched of this.watchedIn(channelId))
      watched.copies = watched.copies.filter(({ id }) => id !== copyId);
  }

  private replaceIfDue(watched: Watched): void {
    const { message, copies } = watched;
    // Of several copies, the longest can leave out the least of what the person wrote.
    const [copy] = copies.toSorted((left, right) => right.content.length - left.content.length);
    if (copy === undefined || !watched.isDeleted || watched.replacement !== undefined) return;
    const { id, content, isShared } = copy;
    // Only a file's name and size are compared, so one of several copies could hold someone else's program.
    const { files } = copies.length === 1 ? copy : message;
    const digest = content === message.content ? message.digest : copy.digest;
    const copyId = copies.length === 1 && !isShared ? id : undefined;
    watched.replacement = { ...message, content, files, digest, copyId };
    if (!isShared) this.withdraw(copy.channelId, id);
    this.noteHabit(message.caller);
    this.replacements.emit(message.caller.messageId);
    if (!watched.isHeld) this.onReplaced(message, watched.replacement);
  }

  private async awaitStep({ message, replacement }: Watched): Promise<void> {
    if (replacement !== undefined) return;
    const signal = AbortSignal.timeout(STEP_MS);
    // The wait rejects when its time is up, which is one of its two usual ends.
    await once(this.replacements, message.caller.messageId, { signal }).catch(() => undefined);
  }
}

function keyOf({ guildId, authorId }: Person): string {
  return `${guildId}/${authorId}`;
}

/** Returns the part of a message's text that a webhook has repeated, or undefined if that is no copy of the message. */
function copiedText(message: ChatMessage, post: WebhookMessage): string | undefined {
  if (describeFiles(message) !== describeFiles(post)) return undefined;
  const texts = message.repliedTo ? [post.content, post.content.replace(QUOTE, "")] : [post.content];
  return texts.find(
    (text) =>
      (text !== "" || Boolean(post.files?.length)) &&
      message.content.length - text.length <= MAX_TAGS_LENGTH &&
      message.content.includes(text),
  );
}

function describeFiles({ files = [] }: Pick<ChatMessage, "files">): string {
  return JSON.stringify(files.map(({ name, size }) => [name, size]));
}
