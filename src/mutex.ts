/** Runs tasks that share a key one after another, and all others side by side. */
export class Turns {
  private readonly lastByKey = new Map<string, Promise<unknown>>();

  take<Result>(key: string, task: () => Promise<Result>): Promise<Result> {
    const result = (this.lastByKey.get(key) ?? Promise.resolve()).then(task);
    const forget = (): void => {
      if (this.lastByKey.get(key) === settled) this.lastByKey.delete(key);
    };
    const settled = result.then(forget, forget);
    this.lastByKey.set(key, settled);
    return result;
  }

  async finishAll(): Promise<void> {
    await Promise.all(this.lastByKey.values());
  }
}
