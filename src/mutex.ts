/** Runs actions that share a key one at a time, in order, and all others side by side. */
export class KeyedMutex {
  private readonly lastReleaseByKey = new Map<string, Promise<void>>();

  /** An action may call `release` to let the next action start, and then finish beside it. */
  take<Result>(key: string, action: (release: () => void) => Promise<Result>): Promise<Result> {
    const previousRelease = this.lastReleaseByKey.get(key) ?? Promise.resolve();
    let release = (): void => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    }).then(() => {
      if (this.lastReleaseByKey.get(key) === released) this.lastReleaseByKey.delete(key);
    });
    this.lastReleaseByKey.set(key, released);
    return previousRelease.then(() => action(release)).finally(release);
  }

  /** Waits until every action so far has released its key. */
  async finishAll(): Promise<void> {
    await Promise.all(this.lastReleaseByKey.values());
  }
}
