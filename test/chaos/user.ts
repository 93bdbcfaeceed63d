import { setTimeout as sleep } from "node:timers/promises";
import { until } from "../support/wait.js";
import { isApology } from "./invariants.js";

const POLL_INTERVAL_MS = 50;
/** Only there to end a hung test. */
const PATIENCE_MS = 90_000;

/** Someone in a channel of their own, who knows when a thing that they sent has to be sent again. */
export class User {
  /** These count the commands and interactions that were lost, and the replies that the bot apologised for. */
  sentAgain = { commands: 0, replies: 0 };
  repliesWhileDeaf = 0;

  constructor(topology, shard) {
    Object.assign(this, { topology, shard, place: shard.server.openChannel() });
  }

  get isHeard() {
    return this.shard.bot.isUp && !this.topology.gateway.isLost;
  }

  /** This changes whenever the bot's gateway session ends for good. */
  get session() {
    return `${this.shard.bot.lives.length}/${this.topology.gateway.lossCount}`;
  }

  /**
   * Sends a command or starts an interaction, and waits for `findResult`. Discord keeps neither for a bot that is
   * away, so it may be lost if the session ends, or if Discord or the bot says that it failed. Then it is sent again.
   */
  async command({ send, isStored, findResult, by = this.place.author }) {
    for (; ; this.sentAgain.commands++) {
      await until(() => this.isHeard);
      const [session, sent] = [this.session, await send()];
      const mayBeLost = () => this.session !== session || this.hasFailed(sent);
      const result = await this.await(sent, { mayBeLost, isStored, findResult, by });
      if (result !== "lost") return { sent, result };
    }
  }

  /** Replies whether the bot is there or not. Only an apology is a reason to send a reply again. */
  async reply({ text, to, isStored, findResult }) {
    for (const by = this.place.author; ; this.sentAgain.replies++) {
      if (!this.isHeard) this.repliesWhileDeaf++;
      const sent = by.say(text, to);
      const result = await this.await(sent, {
        mayBeLost: () => this.hasFailed(sent),
        isStored,
        findResult,
        by,
      });
      if (result !== "lost") return { sent, result };
    }
  }

  /** Resolves to the result, to "lost", or to undefined if the user's patience ends. */
  async await(sent, { mayBeLost, isStored, findResult, by }) {
    let isKept = false;
    for (const endMs = Date.now() + PATIENCE_MS; Date.now() < endMs; await sleep(POLL_INTERVAL_MS)) {
      const result = await findResult(sent);
      if (result) return result;
      if (isKept || !mayBeLost() || !(await this.isCaughtUp(by))) continue;
      isKept = await isStored(sent);
      if (!isKept) return "lost";
    }
    return undefined;
  }

  hasFailed(sent) {
    if (sent === "unanswered") return true;
    const answers = sent.interaction ? [this.place.current(sent) ?? []].flat() : this.place.answersTo(sent);
    return answers.some(isApology);
  }

  /** One person's events are handled in order, so an answer to this one shows that none is still on its way. */
  async isCaughtUp({ id }) {
    const { chat, interactions } = this.topology.standIn;
    if (!this.isHeard) return false;
    const answer = await interactions.useCommand(chat.user(id), this.place.channel.id, "languages");
    return answer !== "unanswered" && !answer.isLoading;
  }
}
