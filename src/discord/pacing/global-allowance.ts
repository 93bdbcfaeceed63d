/** Discord gives every bot this many requests a second, unless it has granted more. */
const DEFAULT_REQUESTS_PER_SECOND = 50;
/** Discord counts a bot's requests in windows of this length. */
const WINDOW_MS = 1000;
/** Busy servers leave this part of the allowance unused, so that a quiet server need not wait for a window to end. */
const RESERVED_FRACTION = 0.1;
/** A reply takes a post and an edit, so a server that holds more permits than this has had three in a second. */
const MAX_QUIET_PERMITS = 4;
/** Timers fire late, so busy servers may catch up on this much of their pace. */
const CATCH_UP_MS = 20;

/** A permit allows one request. Its holder calls it once the request is answered, or is not needed after all. */
export type Permit = (wasUsed: boolean) => void;

export interface Applicant {
  readonly serverId: string;
  readonly line: string;
  /** Whether more requests or commands wait for the same channel. */
  readonly hasBacklog: boolean;
}

/** An applicant is judged once, as it applies. Otherwise a crowd would turn quiet just by waiting. */
interface Claim extends Applicant {
  readonly isBusy: boolean;
}

interface Waiter extends Claim {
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
  /** This counts the permits that each server and each line holds. */
  private readonly heldByHolder = new Map<string, number>();
  /** The server whose turn is next comes first. */
  private readonly waitingByServer = new Map<string, Waiter[]>();

  constructor(requestsPerSecond = DEFAULT_REQUESTS_PER_SECOND) {
    this.freePermits = requestsPerSecond;
    this.reservedPermits = Math.floor(requestsPerSecond * RESERVED_FRACTION);
    this.busyIntervalMs = WINDOW_MS / requestsPerSecond;
  }

  tryTake(applicant: Applicant): Permit | undefined {
    const claim = this.judge(applicant);
    const wouldOvertake = claim.isBusy && this.waitingByServer.size > 0;
    return !wouldOvertake && this.mayTake(claim) ? this.issue(claim) : undefined;
  }

  async take(applicant: Applicant): Promise<Permit> {
    return (
      this.tryTake(applicant) ??
      new Promise((grant) => {
        const waiting = this.waitingByServer.get(applicant.serverId) ?? [];
        waiting.push({ ...this.judge(applicant), grant });
        this.waitingByServer.set(applicant.serverId, waiting);
        this.serveWaiters();
      })
    );
  }

  /** A line that asks twice in a second is on its way to a backlog, and is known for busy that much sooner. */
  private judge(applicant: Applicant): Claim {
    const [ofServer = 0, ofLine = 0] = holdersOf(applicant).map((holder) => this.heldByHolder.get(holder));
    return { ...applicant, isBusy: applicant.hasBacklog || ofLine > 0 || ofServer > MAX_QUIET_PERMITS };
  }

  private mayTake({ isBusy }: Claim): boolean {
    if (!isBusy) return this.freePermits > 0;
    return this.freePermits > this.reservedPermits && performance.now() >= this.nextBusyAtMs;
  }

  /** The window starts at the answer, because only then is it certain that Discord has counted the request. */
  private issue(claim: Claim): Permit {
    if (claim.isBusy)
      this.nextBusyAtMs = Math.max(this.nextBusyAtMs, performance.now() - CATCH_UP_MS) + this.busyIntervalMs;
    this.count(claim, 1);
    const release = (): void => {
      this.count(claim, -1);
      this.serveWaiters();
    };
    return (wasUsed) => (wasUsed ? void setTimeout(release, WINDOW_MS).unref() : release());
  }

  private count(claim: Claim, change: 1 | -1): void {
    this.freePermits -= change;
    for (const holder of holdersOf(claim)) {
      const held = (this.heldByHolder.get(holder) ?? 0) + change;
      if (held === 0) this.heldByHolder.delete(holder);
      else this.heldByHolder.set(holder, held);
    }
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

function holdersOf({ serverId, line }: Applicant): string[] {
  return [`server ${serverId}`, `line ${line}`];
}
