// What the rules know about chat. These are plain ids, so that a feature needs no Discord library.

/** Who sent a message or an interaction, and from where. */
export interface Caller extends CallerIds {
  /** A detached bot can only answer interactions: it is installed for the user alone, or may not post here. */
  readonly isDetached?: boolean;
  /** If the channel is a thread, this is the channel that holds the thread. */
  readonly parentChannelId: string | null;
  readonly roleIds: readonly string[];
  readonly canManageServer: boolean;
  /** Whether the caller may manage messages here. */
  readonly isModerator: boolean;
  /** When the caller last edited their message, if they have. */
  readonly editedAtMs?: number | undefined;
  /** Where a later answer goes: the interaction's response, or an edited command's old answer. */
  readonly slot: Slot | undefined;
}

/** The part of a caller that is stored with whatever they start. */
export interface CallerIds {
  readonly botId: string;
  readonly guildId: string | null;
  readonly channelId: string;
  readonly authorId: string;
  /** The id of the message, or of the interaction. */
  readonly messageId: string;
}

/** A Discord message that is ready to be filled, in place of posting a new one. It is stored as JSON. */
export interface Slot {
  /** The id of the bot's own message that is to be edited. */
  readonly messageId?: string;
  /** The token of an interaction whose response is to be edited. It works even where the bot is not a member. */
  readonly token?: string;
  readonly tokenExpiresAtMs?: number;
  /** This is set before a live message is sent, so such a message may exist even without a `messageId`. */
  readonly isLive?: boolean;
  /** These two fields ask for the program, or a part of its input, to be shown above the output. */
  readonly showsSource?: boolean;
  readonly shownInput?: readonly [startByte: number, endByte: number];
  /** The message follows an Undo, which took back the input of this number, or the end of input. */
  readonly undone?: number | "end";
}

/** `CallerIds` as a table holds them. */
export interface CallerColumns {
  /** The bot that took the request. Only that bot can answer, and the playground's bot may share the database. */
  bot_id: string;
  guild_id: string | null;
  channel_id: string;
  author_id: string;
  source_message_id: string;
}

export function callerColumns(caller: CallerIds): CallerColumns {
  return {
    bot_id: caller.botId,
    guild_id: caller.guildId,
    channel_id: caller.channelId,
    author_id: caller.authorId,
    source_message_id: caller.messageId,
  };
}

/** Compares the ids of two messages or interactions. Discord's ids are decimal numbers that grow with time. */
export function isLater(id: string, otherId: string): boolean {
  return id.length === otherId.length ? id > otherId : id.length > otherId.length;
}

/** One of the bot's own messages. */
export interface PostedMessage {
  readonly botId: string;
  readonly channelId: string;
  readonly messageId: string;
  readonly slot?: Slot | null;
}
