import { Execution } from "../interpreters/execution.js";
import type { Pause } from "../interpreters/machine.js";
import { extendTail, type Observation, observe } from "./frame.js";

/** An execution that keeps only the end of its output, and can be looked at between steps. */
export class SteppedExecution extends Execution {
  /** A machine that has halted or failed must not be run again. */
  hasEnded = false;
  protected outputTail: Uint8Array = new Uint8Array();

  override run(fuel: number): Pause {
    return this.advance(fuel);
  }

  /** Takes exactly one step, unless the program ends or waits for input first. */
  takeStep(): Pause {
    const from = this.steps;
    let pause = this.advance(1);
    while (pause.kind === "out_of_fuel" && this.steps === from) pause = this.advance(1);
    return pause;
  }

  look(): Observation {
    return observe(this, this.outputTail);
  }

  protected advance(fuel: number): Pause {
    const { output } = this.host;
    const writtenBytes = output.writtenBytes;
    const pause = super.run(fuel);
    if (pause.kind === "halted" || pause.kind === "failed") this.hasEnded = true;
    if (output.writtenBytes > writtenBytes) this.outputTail = extendTail(this.outputTail, output.collect());
    return pause;
  }
}
