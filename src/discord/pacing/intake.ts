import type { Log } from "../../log.js";
import { discordProblems } from "../../monitoring/metrics.js";
import { markdown } from "../markdown.js";
import type { Outbox } from "../outbox.js";
import { GlobalAllowance } from "./global-allowance.js";
import type { Pacer } from "./pacer.js";

/** Discord takes about one post a second in a channel, and nobody wants an answer that is later than this. */
export const MAX_CHANNEL_BACKLOG = 15;
/** The notice takes a post from the answers too, so it is repeated only for people who have arrived since. */
const NOTICE_INTERVAL_MS = 60_000;

const NOTICE = markdown`**Please slow down.** Discord limits how fast I can post here, and ${MAX_CHANNEL_BACKLOG} answers are waiting. I skip typed commands while that many wait, so send yours again in a moment, or use \`/run\`.`;

/**
 * Slows typed commands to the pace at which they can be answered, and bounds each channel's backlog. Every command needs
 * a post, so starting more of them than the global limit allows would only fill the queues that all servers share.
 */
export class Intake {
  private readonly allowance: GlobalAllowance;
  private readonly toldChannelIds = new Set<string>();

  /** The outbox must put its requests at the front of their lines. */
  constructor(
    private readonly pacer: Pacer,
    private readonly urgentOutbox: Outbox,
    private readonly log: Log,
    requestsPerSecond: number | undefined,
  ) {
    this.allowance = new GlobalAllowance(requestsPerSecond);
  }

  /** Resolves to true when a typed command may start, or at once to false if its channel is full. */
  async admit(channelId: string): Promise<boolean> {
    if (this.pacer.backlogIn(channelId) >= MAX_CHANNEL_BACKLOG) {
      discordProblems.inc({ kind: "command_skipped" });
      if (!this.toldChannelIds.has(channelId)) void this.tell(channelId);
      return false;
    }
    await this.pacer.commandLines.enter(channelId, false);
    const serverId = this.pacer.guildIdOf(channelId) ?? channelId;
    const permit = await this.allowance.take({
      serverId,
      line: channelId,
      hasBacklog: this.pacer.backlogIn(channelId) > 0,
    });
    permit(true);
    this.pacer.commandLines.leave(channelId, 0);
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
