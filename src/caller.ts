// What the rules know about chat. These are plain ids, so that a feature needs no Discord library.

/** Who sent a message or an interaction, and from where. */
export interface Caller extends CallerIds {
  /** True where the bot can only answer interactions: it is installed for the user alone, or may not post. */
  readonly isDetached?: boolean;
  /** For a thread, the channel that it is in. */
  readonly parentChannelId: string | null;
  readonly roleIds: readonly string[];
  readonly canManageServer: boolean;
  /** Whether the caller may manage messages here. */
  readonly isModerator: boolean;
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
  /** A message of the bot's, to be edited. */
  readonly messageId?: string;
  /** An interaction whose response is to be edited. This works even where the bot is not a member. */
  readonly token?: string;
  readonly tokenExpiresAtMs?: number;
  /** A live message may have been posted, whether or not its id was stored. */
  readonly isLive?: boolean;
  /** These two ask for the program, or this part of its input, to be shown above the output. */
  readonly showsSource?: boolean;
  readonly shownInput?: readonly [startByte: number, endByte: number];
}

/** The same ids as a table holds them. */
export interface CallerColumns {
  /** The Discord bot that took the request. Only that bot can answer, and the playground's is another. */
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

/** One of the bot's own messages. */
export interface PostedMessage {
  readonly botId: string;
  readonly channelId: string;
  readonly messageId: string;
  readonly slot?: Slot | null;
}
