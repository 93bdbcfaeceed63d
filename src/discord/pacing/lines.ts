/**
 * A line holds the requests that share one of Discord's limits, such as the posts to one channel. One request is at the
 * front of a line, and the others wait behind it. Unlike a `KeyedMutex`, a line can be measured and jumped.
 */
export class Lines {
  /** A key is here only while something is at the front of its line. */
  private readonly waitingByKey = new Map<string, (() => void)[]>();

  waitingIn(key: string): number {
    return this.waitingByKey.get(key)?.length ?? 0;
  }

  /** Takes the front of the line if the line is empty. */
  tryEnter(key: string): boolean {
    if (this.waitingByKey.has(key)) return false;
    this.waitingByKey.set(key, []);
    return true;
  }

  /** Resolves when the caller is at the front. An urgent caller goes before all the others that wait. */
  async enter(key: string, isUrgent: boolean): Promise<void> {
    if (this.tryEnter(key)) return;
    await new Promise<void>((resolve) =>
      this.waitingByKey.get(key)?.[isUrgent ? "unshift" : "push"](resolve),
    );
  }

  /** Gives the front to the next in line, after the time that Discord's limit needs to reset. */
  leave(key: string, afterMs: number): void {
    if (afterMs > 0) {
      setTimeout(() => this.leave(key, 0), afterMs).unref();
      return;
    }
    const next = this.waitingByKey.get(key)?.shift();
    if (next === undefined) this.waitingByKey.delete(key);
    else next();
  }
}
