/** Discord counts a bot's requests in windows of this length. */
const WINDOW_MS = 1000;
/** Busy servers leave this part of the allowance unused, so that a quiet server need not wait for a window to end. */
const RESERVED_FRACTION = 0.1;
/** One conversation takes a post and an edit for each line, so a server that holds more permits than that is busy. */
const MAX_QUIET_PERMITS = 2;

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

/** Keeps the bot within Discord's global limit. When requests have to wait, the servers take turns. */
export class GlobalAllowance {
  private freePermits: number;
  private readonly reservedPermits: number;
  private readonly heldByServer = new Map<string, number>();
  /** The server whose turn is next comes first. */
  private readonly waitingByServer = new Map<string, Waiter[]>();

  constructor(requestsPerSecond: number) {
    this.freePermits = requestsPerSecond;
    this.reservedPermits = Math.floor(requestsPerSecond * RESERVED_FRACTION);
  }

  /** This overtakes nobody, since a waiter that could have a permit has been given one already. */
  tryTake(applicant: Applicant): Permit | undefined {
    return this.mayTake(applicant) ? this.issue(applicant.serverId) : undefined;
  }

  async take(applicant: Applicant): Promise<Permit> {
    return (
      this.tryTake(applicant) ??
      new Promise((grant) => {
        const waiting = this.waitingByServer.get(applicant.serverId) ?? [];
        waiting.push({ ...applicant, grant });
        this.waitingByServer.set(applicant.serverId, waiting);
      })
    );
  }

  private mayTake({ serverId, hasBacklog }: Applicant): boolean {
    const isBusy = hasBacklog || (this.heldByServer.get(serverId) ?? 0) > MAX_QUIET_PERMITS;
    return this.freePermits > (isBusy ? this.reservedPermits : 0);
  }

  /** The window starts at the answer, because only then is it certain that Discord has counted the request. */
  private issue(serverId: string): Permit {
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
      first.grant(this.issue(serverId));
    }
  }
}
