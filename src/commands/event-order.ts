import { setTimeout as sleep } from "node:timers/promises";
import type { Wait } from "../all-features/waits.js";
import { KeyedMutex } from "../mutex.js";
import { say } from "./answer.js";
import type { LiveEvent } from "./missed/catch-up.js";
import type { Listener } from "./missed/gap.js";
import { type Sessions, trackSessions } from "./missed/track-sessions.js";

export const APOLOGY = say`Something failed on my side, and I could not take that. Please try again in a minute.`;

/** A reply waits this long for earlier replies by other people, one of which may be held up by a download. */
const MAX_YIELD_MS = 5000;

/** Decides when each of Discord's events is handled. Events that have nothing to do with each other run side by side. */
export class EventOrder {
  private readonly byEvent = new KeyedMutex();
  private readonly byPerson = new KeyedMutex();
  private readonly byRepliedTo = new KeyedMutex();
  private readonly sessions: Sessions;
  private isClosed = false;

  /** `onWait` hears of each run or debugger that a new gateway session finds waiting. */
  constructor(
    private readonly listener: Listener,
    onWait: (wait: Wait) => void,
  ) {
    this.sessions = trackSessions(listener, onWait);
  }

  /** A message's edit or deletion waits until the message itself is handled, so that it finds the stored answer. */
  handle(eventId: string, action: () => Promise<unknown>): void {
    if (this.isClosed) return;
    this.byEvent
      .take(eventId, action)
      .catch((error: unknown) => this.listener.log.warn({ error }, "could not answer"));
  }

  /**
   * One person's lines and presses must reach their run in the order they were made, after any that the bot missed.
   * `attempt` may repeat the action before any later event starts. If the action fails, the result is `fallback`.
   */
  afterEarlier<Result>(
    event: LiveEvent,
    action: () => Promise<Result>,
    fallback: () => Result | Promise<Result>,
    attempt = (once: () => Promise<Result>): Promise<Result> => once(),
  ): Promise<Result> {
    const caughtUp = this.sessions.catchUpFor(event);
    const handle = (turn?: Promise<void>): Promise<Result> =>
      this.byPerson
        .take(`${event.channelId}/${event.authorId}`, () =>
          attempt(async () => {
            await caughtUp();
            if (turn !== undefined)
              await Promise.race([turn, sleep(MAX_YIELD_MS, undefined, { ref: false })]);
            return action();
          }),
        )
        .catch((error: unknown) => {
          this.listener.log.error({ error }, "could not handle an event");
          return fallback();
        });
    return event.repliedToId === undefined ? handle() : this.amongReplies(event.repliedToId, handle);
  }

  /** Several people can answer an open run's prompt at once, and the run gets their replies as the channel shows them. */
  private amongReplies<Result>(
    repliedToId: string,
    handle: (turn: Promise<void>) => Promise<Result>,
  ): Promise<Result> {
    const turn = this.byRepliedTo.take(repliedToId, async () => {});
    const handled = handle(turn);
    void this.byRepliedTo.take(repliedToId, () => Promise.allSettled([handled]));
    return handled;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([this.byEvent.finishAll(), this.sessions.close()]);
  }
}
