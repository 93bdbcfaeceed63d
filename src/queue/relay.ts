/** Runs tasks one at a time, in order. A task may hand over early, and finish beside the next. */
export class Relay {
  private lastHandOver: Promise<void> = Promise.resolve();

  run<Result>(task: (handOver: () => void) => Promise<Result>): Promise<Result> {
    const turn = this.lastHandOver;
    let handOver = (): void => {};
    this.lastHandOver = new Promise((resolve) => {
      handOver = resolve;
    });
    return turn.then(() => task(handOver)).finally(handOver);
  }
}
