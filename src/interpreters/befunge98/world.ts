import type { Host } from "../host/host.js";
import type { Diagnostic } from "../kit/diagnostic.js";
import { locatePointer } from "./inspect.js";
import type { Pointer } from "./pointer.js";
import { PointerRing, type PointerRingState } from "./pointer-ring.js";
import { type Repeat, Repeats } from "./repeats.js";
import { Space, type SpaceState } from "./space.js";
import { Stack, type StackState } from "./stack.js";
import { Travel } from "./travel.js";

export type Instruction = (pointer: Pointer, world: World) => void;

/** What an instruction asks of the machine, when the pointer is not simply to move on. */
export enum Request {
  None,
  WaitForInput,
  StopPointer,
  Quit,
}

/** The things that are allowed, but that a newcomer may not have meant. */
export type Surprise = "unknown_instruction" | "unknown_fingerprint" | "lost_pointer";

export interface WorldState {
  readonly space: SpaceState;
  readonly pointers: PointerRingState;
  readonly repeats: readonly Repeat[];
  readonly references: StackState;
  readonly surprises: readonly Surprise[];
}

/** All that the pointers share. */
export class World {
  readonly space: Space;
  readonly travel: Travel;
  readonly pointers: PointerRing;
  readonly repeats: Repeats;
  /** The x and y of each vector that the REFC fingerprint has numbered. */
  references: Stack;
  request = Request.None;
  private surprises: readonly Surprise[] = [];

  constructor(
    source: string,
    readonly host: Host,
  ) {
    const { meter } = host;
    this.space = new Space(source, meter);
    this.travel = new Travel(this.space, meter);
    this.pointers = new PointerRing(meter);
    this.repeats = new Repeats(meter);
    this.references = new Stack(meter);
  }

  /** Warns of each kind of surprise once, at the current pointer. */
  warn(surprise: Surprise, describe: () => Diagnostic): void {
    if (this.surprises.includes(surprise)) return;
    this.surprises = [...this.surprises, surprise];
    this.host.warn(() => ({ ...describe(), ...locatePointer(this.space, this.pointers.current) }));
  }

  snapshot(): WorldState {
    return {
      space: this.space.snapshot(),
      pointers: this.pointers.snapshot(),
      repeats: this.repeats.snapshot(),
      references: this.references.snapshot(),
      surprises: this.surprises,
    };
  }

  restore(state: WorldState): void {
    this.space.restore(state.space);
    this.pointers.restore(state.pointers);
    this.repeats.restore(state.repeats);
    this.references = new Stack(this.host.meter, state.references);
    this.surprises = state.surprises;
  }
}
