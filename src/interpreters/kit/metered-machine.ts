import type { Host } from "../host/host.js";
import type { Machine, Pause } from "../machine.js";
import type { Location, Span } from "./diagnostic.js";
import { catchFault } from "./fault.js";
import type { View } from "./view.js";

/** What every language's machine shares: fuel goes in, and faults come out as located values. */
export abstract class MeteredMachine<State> implements Machine<State> {
  constructor(protected readonly host: Host) {}

  run(fuel: number): Pause {
    this.host.meter.refuel(fuel);
    return catchFault(
      () => this.execute(),
      (span) => this.locate(span),
    );
  }

  /** Takes one unit of the meter's fuel per step, until there is none or the program pauses. */
  protected abstract execute(): Pause;
  abstract snapshot(): State;
  abstract restore(state: State): void;
  abstract locate(span?: Span): Location | undefined;
  abstract place(): number;
  abstract inspect(): View;
}
