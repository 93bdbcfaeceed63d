/** Discord gives every bot this many requests a second, unless it has granted more. */
const DEFAULT_REQUESTS_PER_SECOND = 50;
/** Discord counts a bot's requests in windows of this length. */
const WINDOW_MS = 1000;
/** Busy servers leave this part of the allowance unused, so that a quiet server need not wait for a window to end. */
const RESERVED_FRACTION = 0.1;
/** One conversation takes a post and an edit for each line, so a server that holds more permits than that is busy. */
const MAX_QUIET_PERMITS = 2;

/** Timers fire late, so busy servers may catch up on this much of their pace. */
const CATCH_UP_MS = 20;

/** A permit allows one request. Its holder calls it once the request is answered, or is not needed after all. */
export type Permit = (wasUsed: boolean) => void;

export interface Applicant {
  readonly serverId: string;
  /** Whether more requests wait behind this one for the same channel. */
  readonly hasBacklog: boolean;
}

interface Waiter extends Applicant {
  grant(permit: Permit): void;
}

/**
 * Keeps the bot within Discord's global limit. Busy servers take turns at an even pace, because the work of a burst
 * would hold up a quiet server too.
 */
export class GlobalAllowance {
  private freePermits: number;
  private readonly reservedPermits: number;
  private readonly busyIntervalMs: number;
  private nextBusyAtMs = 0;
  private paceTimer: NodeJS.Timeout | undefined;
  private readonly heldByServer = new Map<string, number>();
  /** The server whose turn is next comes first. */
  private readonly waitingByServer = new Map<string, Waiter[]>();

  constructor(requestsPerSecond = DEFAULT_REQUESTS_PER_SECOND) {
    this.freePermits = requestsPerSecond;
    this.reservedPermits = Math.floor(requestsPerSecond * RESERVED_FRACTION);
    this.busyIntervalMs = WINDOW_MS / requestsPerSecond;
  }

  tryTake(applicant: Applicant): Permit | undefined {
    const wouldOvertake = this.isBusy(applicant) && this.waitingByServer.size > 0;
    return !wouldOvertake && this.mayTake(applicant) ? this.issue(applicant) : undefined;
  }

  async take(applicant: Applicant): Promise<Permit> {
    return (
      this.tryTake(applicant) ??
      new Promise((grant) => {
        const waiting = this.waitingByServer.get(applicant.serverId) ?? [];
        waiting.push({ ...applicant, grant });
        this.waitingByServer.set(applicant.serverId, waiting);
        this.serveWaiters();
      })
    );
  }

  private isBusy({ serverId, hasBacklog }: Applicant): boolean {
    return hasBacklog || (this.heldByServer.get(serverId) ?? 0) > MAX_QUIET_PERMITS;
  }

  private mayTake(applicant: Applicant): boolean {
    if (!this.isBusy(applicant)) return this.freePermits > 0;
    return this.freePermits > this.reservedPermits && performance.now() >= this.nextBusyAtMs;
  }

  /** The window starts at the answer, because only then is it certain that Discord has counted the request. */
  private issue(applicant: Applicant): Permit {
    const { serverId } = applicant;
    if (this.isBusy(applicant))
      this.nextBusyAtMs = Math.max(this.nextBusyAtMs, performance.now() - CATCH_UP_MS) + this.busyIntervalMs;
    this.count(serverId, 1);
    const release = (): void => {
      this.count(serverId, -1);
      this.serveWaiters();
    };
    return (wasUsed) => (wasUsed ? void setTimeout(release, WINDOW_MS).unref() : release());
  }

  private count(serverId: string, change: 1 | -1): void {
    this.freePermits -= change;
    const held = (this.heldByServer.get(serverId) ?? 0) + change;
    if (held === 0) this.heldByServer.delete(serverId);
    else this.heldByServer.set(serverId, held);
  }

  /** A server that is served goes to the end of the map, where this loop meets it again after all the others. */
  private serveWaiters(): void {
    for (const [serverId, waiting] of this.waitingByServer) {
      if (this.freePermits === 0) return;
      const [first] = waiting;
      if (first === undefined || !this.mayTake(first)) continue;
      waiting.shift();
      this.waitingByServer.delete(serverId);
      if (waiting.length > 0) this.waitingByServer.set(serverId, waiting);
      first.grant(this.issue(first));
    }
    // Without a permit to spare, the next one that is released brings us back here.
    if (this.waitingByServer.size === 0 || this.freePermits <= this.reservedPermits) return;
    clearTimeout(this.paceTimer);
    this.paceTimer = setTimeout(
      () => this.serveWaiters(),
      Math.max(1, this.nextBusyAtMs - performance.now()),
    ).unref();
  }
}
