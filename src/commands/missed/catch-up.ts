import { loadWaits, type Wait } from "../../all-features/waits.js";
import type { CallerIds } from "../../caller.js";
import { KeyedMutex } from "../../mutex.js";
import { retry } from "../retry.js";
import { Gap, type Listener } from "./gap.js";

/**
 * These bound the requests that a login causes, and keep one server from using them all. Any further channel is read
 * only when a person who has a wait there next writes or presses something.
 */
export const MAX_CHANNELS_PER_SERVER = 20;
const MAX_CHANNELS = 500;
const RETRY_INTERVAL_MS = 1000;

/** A live event, which must come after whatever its person sent earlier in its channel. */
export interface LiveEvent extends Omit<CallerIds, "botId"> {
  /** An edit has the id of its old message, which says nothing of when the edit was made. */
  readonly isEdit?: boolean;
  /** If the event is a reply to one of the bot's messages, this is that message. */
  readonly repliedToId?: string | undefined;
}

export interface NewSession {
  readonly botId: string;
  /** Whether the session's shard hears this server. Null stands for DMs. */
  covers(guildId: string | null): boolean;
  onWait(wait: Wait): void;
}

/** The gaps of each server by channel, with the DMs under null. */
type Gaps = Map<string | null, Map<string, Gap>>;

/** Takes the input that was sent before one gateway session began. Discord replays nothing to a new session. */
export class CatchUp {
  private gaps: Promise<Gaps> | undefined;
  private readonly byChannel = new KeyedMutex();
  private readonly closing = new AbortController();
  private background = Promise.resolve();
  private channelsLeft = MAX_CHANNELS;

  constructor(
    private readonly listener: Listener,
    private readonly session: NewSession,
  ) {}

  /** Reads a server's channels in the background. One request at a time leaves the rate limit to the answers. */
  readServer(guildId: string | null): void {
    const { signal } = this.closing;
    const warn = (error: unknown): void => this.listener.log.warn({ error }, "could not take missed replies");
    const insist = <Result>(action: () => Promise<Result>): Promise<Result> =>
      retry(action, RETRY_INTERVAL_MS, warn, signal);
    this.background = this.background
      .then(async () => {
        const gaps = (await insist(() => this.loadGaps())).get(guildId);
        const channelIds = [...(gaps?.keys() ?? [])];
        // Each DM is one person's, so they have no shared limit.
        for (const channelId of guildId === null ? channelIds : channelIds.slice(0, MAX_CHANNELS_PER_SERVER))
          if (gaps && !signal.aborted && this.channelsLeft-- > 0)
            await insist(() => this.fill(gaps, channelId));
      })
      // Only closing makes this fail, and the next session reads whatever is left.
      .catch(() => undefined);
  }

  /** Resolves once the person's missed input in the event's channel has been taken. That channel jumps the queue. */
  async before({ guildId, channelId, authorId, messageId, isEdit }: LiveEvent): Promise<void> {
    const gaps = (await this.loadGaps()).get(guildId);
    const gap = gaps?.get(channelId);
    if (!isEdit) gap?.endAt(messageId);
    if (gaps && gap?.concerns(authorId)) await this.fill(gaps, channelId);
  }

  close(): Promise<void> {
    this.closing.abort();
    return this.background;
  }

  private fill(gaps: Map<string, Gap>, channelId: string): Promise<void> {
    return this.byChannel.take(channelId, async () => {
      await gaps.get(channelId)?.fill();
      gaps.delete(channelId);
    });
  }

  private loadGaps(): Promise<Gaps> {
    this.gaps ??= loadWaits(this.listener.context, this.session.botId).then(
      (waits) => this.toGaps(waits.filter(({ guildId }) => this.session.covers(guildId))),
      (error: unknown) => {
        this.gaps = undefined;
        throw error;
      },
    );
    return this.gaps;
  }

  private toGaps(waits: readonly Wait[]): Gaps {
    const byServer: Gaps = new Map();
    for (const wait of waits) {
      this.session.onWait(wait);
      const gaps = byServer.get(wait.guildId) ?? new Map<string, Gap>();
      const gap = gaps.get(wait.channelId);
      if (gap === undefined)
        byServer.set(wait.guildId, gaps.set(wait.channelId, new Gap(this.listener, wait)));
      else gap.add(wait);
    }
    return byServer;
  }
}
