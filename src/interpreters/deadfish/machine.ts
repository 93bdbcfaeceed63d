import type { Host } from "../host/host.js";
import { type Location, locateCharacter } from "../kit/diagnostic.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import type { View } from "../kit/view.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../machine.js";

const COMMANDS = "idso";

interface DeadfishState {
  readonly position: number;
  readonly value: number;
}

export class DeadfishMachine extends MeteredMachine<DeadfishState> {
  /** The position is always at a command or at the end, so that a finished program halts without fuel. */
  private position = 0;
  private value = 0;

  constructor(
    private readonly source: string,
    host: Host,
  ) {
    super(host);
    this.position = this.commandFrom(0);
  }

  protected execute(): Pause {
    const { meter, output } = this.host;
    for (; this.position < this.source.length; this.position = this.commandFrom(this.position + 1)) {
      if (meter.fuel === 0) return OUT_OF_FUEL;
      meter.fuel--;
      const command = this.source[this.position];
      if (command === "i") this.store(this.value + 1);
      else if (command === "d") this.store(this.value - 1);
      else if (command === "s") this.store(Math.imul(this.value, this.value));
      else output.write(`${this.value}\n`);
    }
    return HALTED;
  }

  locate(): Location | undefined {
    return locateCharacter(this.source, this.position);
  }

  place(): number {
    return this.position;
  }

  inspect(): View {
    const cells = [{ key: "value", value: String(this.value) }];
    return { panels: [{ title: "Accumulator", layout: "strip", cells }] };
  }

  snapshot(): DeadfishState {
    return { position: this.position, value: this.value };
  }

  restore(state: DeadfishState): void {
    this.position = state.position;
    this.value = state.value;
  }

  private store(value: number): void {
    this.value = value === -1 || value === 256 ? 0 : value | 0;
  }

  private commandFrom(start: number): number {
    let position = start;
    while (position < this.source.length && !COMMANDS.includes(this.source.charAt(position))) position++;
    return position;
  }
}
