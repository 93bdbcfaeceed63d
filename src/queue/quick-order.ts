// The order in which a worker's quick jobs get the thread.

/** What a person's jobs have cost counts half as much after this time. */
const HALF_LIFE_MS = 10_000;
/** Someone whose recent jobs cost less than this is like anyone else. One-liners, even by the dozen, stay below it. */
const MAX_LIGHT_COST_MS = 50;
/** A job that waits for less than this is not worth a statement to find out whose it is, unless costly jobs are about. */
const LOOK_UP_AFTER_MS = 100;
/** A job that costs this much has used its whole slice. */
const MIN_COSTLY_MS = 20;

interface Waiter {
  userId?: string | undefined;
  readonly resolve: (hasTurn: boolean) => void;
}

/** Lets one job go at a time. The person whose recent jobs have cost least goes first, and equals go in order. */
export class QuickOrder {
  private readonly waiters: Waiter[] = [];
  private isTaken = false;
  private watchfulUntilMs = 0;
  private readonly costs = new Map<string, { readonly ms: number; readonly atMs: number }>();

  constructor(private readonly maxWaiting: number) {}

  /**
   * Resolves to true when the job may go, and the caller must then call `release`. It resolves to false if too many jobs
   * wait and this one's author is the heaviest user among them, which keeps room for everyone else.
   */
  async enter(findAuthor: () => Promise<string | undefined>): Promise<boolean> {
    if (!this.isTaken) {
      this.isTaken = true;
      return true;
    }
    let timer: NodeJS.Timeout | undefined;
    const hasTurn = await new Promise<boolean>((resolve) => {
      const waiter: Waiter = { resolve };
      this.waiters.push(waiter);
      timer = setTimeout(
        async () => {
          // If the database is away, the job will meet that error itself.
          waiter.userId = await findAuthor().catch(() => undefined);
          this.turnAwayHeaviest();
        },
        performance.now() < this.watchfulUntilMs ? 0 : LOOK_UP_AFTER_MS,
      );
    });
    clearTimeout(timer);
    return hasTurn;
  }

  release(): void {
    this.turnAwayHeaviest();
    const weights = this.weights();
    const [next] = this.waiters.splice(weights.indexOf(Math.min(...weights)), 1);
    this.isTaken = next !== undefined;
    next?.resolve(true);
  }

  charge(userId: string, costMs: number): void {
    if (costMs >= MIN_COSTLY_MS) this.watchfulUntilMs = performance.now() + HALF_LIFE_MS;
    const ms = this.costOf(userId) + costMs;
    // A map keeps the order of insertion, so the costs that have faded are at its front.
    this.costs.delete(userId);
    this.costs.set(userId, { ms, atMs: performance.now() });
    for (const oldest of this.costs.keys()) {
      if (this.costOf(oldest) >= 1) break;
      this.costs.delete(oldest);
    }
  }

  private turnAwayHeaviest(): void {
    while (this.waiters.length > this.maxWaiting) {
      const weights = this.weights();
      const heaviest = Math.max(...weights);
      if (heaviest === 0) return;
      this.waiters.splice(weights.lastIndexOf(heaviest), 1)[0]?.resolve(false);
    }
  }

  private weights(): number[] {
    return this.waiters.map(({ userId = "" }) => Math.max(0, this.costOf(userId) - MAX_LIGHT_COST_MS));
  }

  private costOf(userId: string): number {
    const cost = this.costs.get(userId);
    return cost === undefined ? 0 : cost.ms / 2 ** ((performance.now() - cost.atMs) / HALF_LIFE_MS);
  }
}
