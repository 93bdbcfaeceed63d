import type { Log } from "../../log.js";
import { discordProblems } from "../../monitoring/metrics.js";
import { markdown } from "../markdown.js";
import type { Outbox } from "../outbox.js";
import type { Pacer } from "./pacer.js";

/** Discord takes about one post a second in a channel, and nobody wants an answer that is later than this. */
export const MAX_CHANNEL_BACKLOG = 15;
/** The notice takes a post from the answers too, so it is repeated only for people who have arrived since. */
const NOTICE_INTERVAL_MS = 60_000;

const NOTICE = markdown`**Please slow down.** Discord limits how fast I can post here, and ${MAX_CHANNEL_BACKLOG} answers are waiting. I skip typed commands while that many wait, so send yours again in a moment, or use \`/run\`.`;

/** Bounds a channel's backlog by turning its typed commands away. */
export class Crowding {
  private readonly toldChannelIds = new Set<string>();

  /** The outbox must put its requests at the front of their lines. */
  constructor(
    private readonly pacer: Pacer,
    private readonly urgentOutbox: Outbox,
    private readonly log: Log,
  ) {}

  /** Whether a typed command must be skipped. The first one that is skipped brings the channel its notice. */
  turnsAway(channelId: string): boolean {
    if (this.pacer.backlogIn(channelId) < MAX_CHANNEL_BACKLOG) return false;
    discordProblems.inc({ kind: "command_skipped" });
    if (!this.toldChannelIds.has(channelId)) void this.tell(channelId);
    return true;
  }

  private async tell(channelId: string): Promise<void> {
    this.toldChannelIds.add(channelId);
    await this.urgentOutbox
      .post({ channelId, key: `crowded/${channelId}/${Date.now()}` }, { lines: [NOTICE] })
      .catch((error: unknown) => this.log.warn({ error }, "could not ask a channel to slow down"));
    setTimeout(() => this.toldChannelIds.delete(channelId), NOTICE_INTERVAL_MS).unref();
  }
}
