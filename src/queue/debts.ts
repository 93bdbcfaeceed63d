// How people share the slow lane, and the large lane, when their slices cost more than their turns.
import { SLOW_TURN_MS } from "./lanes.js";

/** A debt outlives its person's tasks by this long, or ending a task and starting another would clear it. */
const DEBT_LIFE_MS = 300_000;

/** What a person earns each time that one of their tasks comes round. */
export function earnedMs(userId: string, taskCounts: ReadonlyMap<string, number>): number {
  return SLOW_TURN_MS / (taskCounts.get(userId) ?? 1);
}

/**
 * Deficit round robin. Each time that a task comes round, its person earns its part of a turn, and whatever the job then
 * costs is taken from that. The tasks of someone who owes more than a turn go round without computing.
 */
export class Debts {
  private readonly debts = new Map<string, { readonly ms: number; readonly atMs: number }>();

  /** Call this each time that one of the person's tasks comes round. `taskCounts` has all who are in the lane. */
  takeTurn(userId: string, taskCounts: ReadonlyMap<string, number>): boolean {
    // If everyone is in debt, whole rounds would go by with nothing computed, so those rounds are skipped.
    const skippedMs = Math.min(...Array.from(taskCounts.keys(), (each) => this.debtOf(each)));
    if (skippedMs > SLOW_TURN_MS)
      for (const each of taskCounts.keys()) this.charge(each, SLOW_TURN_MS - skippedMs);
    const hasTurn = this.debtOf(userId) <= SLOW_TURN_MS;
    this.charge(userId, -earnedMs(userId, taskCounts));
    return hasTurn;
  }

  charge(userId: string, costMs: number): void {
    const atMs = performance.now();
    // What a short slice leaves of a turn is kept, but no more than one turn can be saved up.
    const ms = Math.max(-SLOW_TURN_MS, this.debtOf(userId) + costMs);
    // A map keeps the order of insertion, so the oldest debts are at its front.
    this.debts.delete(userId);
    this.debts.set(userId, { ms, atMs });
    for (const [oldest, debt] of this.debts) {
      if (atMs - debt.atMs < DEBT_LIFE_MS) break;
      this.debts.delete(oldest);
    }
  }

  private debtOf(userId: string): number {
    return this.debts.get(userId)?.ms ?? 0;
  }
}
