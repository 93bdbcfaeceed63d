import { setTimeout as sleep } from "node:timers/promises";
import { fenced } from "../support/discord.js";
import { until } from "../support/wait.js";
import { isApology, isLive } from "./invariants.js";

const POLL_INTERVAL_MS = 50;
/** Only there to end a hung test. */
const PATIENCE_MS = 90_000;

/** Someone in a channel of their own, who holds one conversation at a time and writes down what they sent. */
export class User {
  constructor(topology, { server, bot }) {
    Object.assign(this, { topology, bot, place: server.openChannel() });
  }

  /** Returns the program with `sent`, the ids of the messages that were taken, and `lost`, of those that were not. */
  async converse(program) {
    const record = { ...program, sent: [], lost: [] };
    let prompt: unknown;
    for (const text of [`./run aeav ${fenced(program.source)}`, ...program.inputs]) {
      prompt = await this.ask(text, prompt, record);
      if (prompt === undefined) break;
    }
    return record;
  }

  /** A message may be lost only if its bot process ended, or apologised. Then it is sent again. */
  async ask(text, prompt, record) {
    const { bot, place } = this;
    await until(() => bot.isUp);
    const [life, message] = [bot.tarpit, place.author.say(text, prompt)];
    let isStored = false;
    for (
      const deadlineMs = Date.now() + PATIENCE_MS;
      Date.now() < deadlineMs;
      await sleep(POLL_INTERVAL_MS)
    ) {
      const answers = place.answersTo(message);
      const answer = answers.find((each) => !isLive(each) && !isApology(each));
      if (answer !== undefined) {
        record.sent.push(message.id);
        return answer;
      }
      if (isStored || !(answers.some(isApology) || (bot.tarpit !== life && bot.isUp))) continue;
      isStored = await this.isStored(message);
      if (isStored) continue;
      record.lost.push(message.id);
      return this.ask(text, prompt, record);
    }
    record.sent.push(message.id);
    return undefined;
  }

  async isStored({ id }) {
    const text =
      "select from runs where source_message_id = $1 union all select from run_inputs where message_id = $1";
    return (await this.topology.query(text, [id])).length > 0;
  }
}
