import type { Host } from "../host/host.js";
import type { Location } from "../kit/diagnostic.js";
import { SPACE } from "../kit/grid.js";
import { placeInGrid } from "../kit/grid-view.js";
import type { Int } from "../kit/integers.js";
import { MeteredMachine } from "../kit/metered-machine.js";
import type { Plane } from "../kit/plane.js";
import type { View } from "../kit/view.js";
import { HALTED, OUT_OF_FUEL, type Pause } from "../machine.js";
import { locatePointer, planeOf, viewOf } from "./inspect.js";
import { runInstruction } from "./instructions.js";
import { Mode, type Pointer } from "./pointer.js";
import { Request, World, type WorldState } from "./world.js";

const QUOTE = 0x22;

interface FungeState {
  readonly world: WorldState;
  readonly next: Int | undefined;
}

export class FungeMachine extends MeteredMachine<FungeState> {
  private readonly world: World;
  /** The value of the cell that the current pointer runs next. A pointer that is lost has none. */
  private next: Int | undefined;

  constructor(source: string, host: Host) {
    super(host);
    this.world = new World(source, host);
    this.next = this.world.travel.seek(this.world.pointers.current);
  }

  protected execute(): Pause {
    const { world } = this;
    const { meter } = this.host;
    const { pointers, repeats, travel } = world;
    while (meter.fuel > 0) {
      meter.fuel--;
      const { next } = this;
      const pointer = pointers.current;
      if (next === undefined) this.idle();
      else if (pointer.mode !== Mode.Code) quoteCell(pointer, next);
      else runInstruction(next, pointer, world);

      if (world.request !== Request.None) {
        const pause = this.grantRequest();
        if (pause !== undefined) return pause;
      } else {
        if (repeats.open.length > 0) {
          this.next = repeats.next(pointer);
          if (this.next !== undefined) continue;
        }
        if (next !== undefined) pointer.advance();
        pointers.passTurn();
      }
      // A pointer looks for its instruction only when its turn comes, since another may write in its way.
      this.next = travel.seek(pointers.current);
    }
    return OUT_OF_FUEL;
  }

  locate(): Location {
    return locatePointer(this.world.space, this.world.pointers.current);
  }

  place(): number {
    const { x, y } = this.world.pointers.current;
    return placeInGrid(x, y);
  }

  inspect(): View {
    const { space, pointers, repeats } = this.world;
    return viewOf(space, pointers, repeats.open.at(-1));
  }

  plane(): Plane {
    return planeOf(this.world.space, this.world.pointers);
  }

  snapshot(): FungeState {
    return { world: this.world.snapshot(), next: this.next };
  }

  restore(state: FungeState): void {
    this.world.restore(state.world);
    this.next = state.next;
  }

  private grantRequest(): Pause | undefined {
    const { request, pointers, repeats } = this.world;
    this.world.request = Request.None;
    if (request === Request.WaitForInput) return this.waitForInput();
    if (request === Request.Quit || pointers.count === 1) return HALTED;
    repeats.cancel();
    pointers.remove();
    return undefined;
  }

  /** A lost pointer spends its turns on nothing, so that it meets the step limit. */
  private idle(): void {
    const { world } = this;
    world.warn("lost_pointer", () => ({
      message: "The pointer is on a line that has no instruction, so it can never leave.",
      hint: "It starts at the top left, heading right, so the first line needs one.",
    }));
    // Only another pointer could write an instruction in its way.
    if (world.pointers.count === 1) this.host.meter.fuel = 0;
  }
}

function quoteCell(pointer: Pointer, value: Int): void {
  if (value === QUOTE) pointer.mode = Mode.Code;
  else {
    pointer.stack.push(value);
    pointer.mode = value === SPACE ? Mode.AfterSpaceInString : Mode.InString;
  }
}
