import type { Host } from "../host/host.js";
import { type Machine, NEEDS_INPUT, type Pause } from "../machine.js";
import { catchFault, type Location, type Span } from "./diagnostic.js";
import type { View } from "./view.js";

/** The base of every language's machine. It fills the meter with fuel, and turns a fault into a located failure. */
export abstract class MeteredMachine<State> implements Machine<State> {
  readonly kind = "machine";

  constructor(protected readonly host: Host) {}

  run(fuel: number): Pause {
    this.host.meter.refuel(fuel);
    return catchFault(
      () => this.execute(),
      (span) => this.locate(span),
    );
  }

  /** Pauses a step that has taken its fuel and then finds no input. The step is taken again when input comes. */
  protected waitForInput(): Pause {
    this.host.meter.refundStep();
    return NEEDS_INPUT;
  }

  /** Takes steps, at one unit of the meter's fuel each, until the fuel is gone or the program pauses. */
  protected abstract execute(): Pause;
  abstract snapshot(): State;
  abstract restore(state: State): void;
  abstract locate(span?: Span): Location | undefined;
  abstract place(): number;
  abstract inspect(): View;
}
