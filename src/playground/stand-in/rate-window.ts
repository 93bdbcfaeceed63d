/** Allows a number of uses in each window of time. */
export class RateWindow {
  private used = 0;
  private resetAtMs = 0;

  constructor(
    private readonly maxUses: number,
    private readonly windowMs: number,
  ) {}

  get usesLeft(): number {
    return Math.max(0, this.maxUses - this.used);
  }

  get msUntilReset(): number {
    return Math.max(0, this.resetAtMs - Date.now());
  }

  /** Takes a use and returns 0, or returns how long it is until there is one. */
  waitMs(): number {
    const nowMs = Date.now();
    if (nowMs >= this.resetAtMs) [this.used, this.resetAtMs] = [0, nowMs + this.windowMs];
    return ++this.used <= this.maxUses ? 0 : this.resetAtMs - nowMs;
  }
}
