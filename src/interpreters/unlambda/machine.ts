import type { Host } from "../host/host.js";
import { type Location, locateByte } from "../kit/diagnostic.js";
import { atom, type GraphState, type Link, NOTHING, tagOf, valueOfAtom } from "../kit/graph.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import type { View } from "../kit/view.js";
import { HALTED, NEEDS_INPUT, OUT_OF_FUEL, type Pause } from "../machine.js";
import { Evaluator } from "./evaluator.js";
import { inspect } from "./inspect.js";
import type { Program } from "./parse.js";
import { FRAMES, TERMS } from "./terms.js";

/** Finding a place must be cheap, so a function that is nested deeper than this is located at the program's start. */
const MAX_PLACE_DEPTH = 256;

interface UnlambdaState {
  readonly graph: GraphState;
  readonly applied: Link;
  readonly argument: Link;
  readonly frames: Link;
  readonly currentByte: number | undefined;
}

export class UnlambdaMachine extends MeteredMachine<UnlambdaState> {
  private readonly evaluator: Evaluator;
  /** The byte that `@` read last. */
  private currentByte: number | undefined;

  constructor(
    private readonly program: Program,
    host: Host,
  ) {
    super(host);
    const { source, nodes, expression, strayByte } = program;
    this.evaluator = new Evaluator(nodes, host.meter);
    this.evaluator.evaluate(expression);
    if (strayByte === undefined) return;
    host.warn(() => ({
      message: "The program is complete before this, so the rest is ignored.",
      hint: "To use more of it, add a backtick at the start for each further expression.",
      ...locateByte(source, strayByte),
    }));
  }

  protected execute(): Pause {
    const { evaluator } = this;
    const { meter, input } = this.host;
    while (evaluator.applied !== NOTHING) {
      evaluator.graph.countIfDue();
      if (meter.fuel === 0) return OUT_OF_FUEL;
      const tag = tagOf(evaluator.applied);
      if (tag < TERMS.D) {
        evaluator.combine();
        continue;
      }
      if (tag === TERMS.READ && !input.isByteReady()) return NEEDS_INPUT;
      meter.fuel--;
      this.applyOther(tag);
    }
    return HALTED;
  }

  locate(): Location | undefined {
    return this.evaluator.applied === NOTHING ? undefined : locateByte(this.program.source, this.place());
  }

  /** A step is located at the letter that its function was made from. What `s` makes of x and y is located at x. */
  place(): number {
    const { graph, applied } = this.evaluator;
    let made = applied;
    for (let depth = 0; tagOf(made) === TERMS.S2; depth++) {
      if (depth === MAX_PLACE_DEPTH) return this.program.startByte;
      made = graph.first(made);
    }
    return valueOfAtom(made < 0 ? made : graph.second(made));
  }

  inspect(): View {
    return inspect(this.evaluator, this.currentByte);
  }

  snapshot(): UnlambdaState {
    const graph = this.evaluator.graph.snapshot();
    const { applied, argument, frames } = this.evaluator;
    return { graph, applied, argument, frames, currentByte: this.currentByte };
  }

  restore({ graph, applied, argument, frames, currentByte }: UnlambdaState): void {
    this.evaluator.graph.restore(graph);
    Object.assign(this.evaluator, { applied, argument, frames });
    this.currentByte = currentByte;
  }

  /** Takes a step of any function that `combine` leaves alone. */
  private applyOther(tag: number): void {
    const { evaluator } = this;
    const { graph, applied, argument, frames } = evaluator;
    switch (tag) {
      case TERMS.D:
        evaluator.evaluate(graph.add(TERMS.PROMISE, argument, applied));
        break;
      case TERMS.PROMISE:
        evaluator.frames = graph.add(FRAMES.ARGUMENT, argument, frames);
        evaluator.evaluate(graph.first(applied));
        break;
      case TERMS.C:
        this.callArgument(graph.add(TERMS.CONTINUATION, frames, applied));
        break;
      case TERMS.CONTINUATION:
        evaluator.frames = graph.first(applied);
        evaluator.evaluate(argument);
        break;
      case TERMS.PRINT:
        this.host.output.writeByte(valueOfAtom(graph.first(applied)));
        evaluator.evaluate(argument);
        break;
      case TERMS.READ:
        this.currentByte = this.host.input.readByte();
        this.answer(this.currentByte !== undefined);
        break;
      case TERMS.COMPARE:
        this.answer(this.currentByte === valueOfAtom(graph.first(applied)));
        break;
      case TERMS.REPRINT:
        if (this.currentByte === undefined) this.answer(false);
        else this.callArgument(graph.add(TERMS.PRINT, atom(0, this.currentByte), applied));
        break;
      case TERMS.EXIT:
        evaluator.frames = NOTHING;
        evaluator.evaluate(argument);
    }
  }

  private answer(isYes: boolean): void {
    this.callArgument(atom(isYes ? TERMS.I : TERMS.V, this.place()));
  }

  /** Makes the next step apply this step's argument to a value. */
  private callArgument(value: Link): void {
    this.evaluator.applied = this.evaluator.argument;
    this.evaluator.argument = value;
  }
}
