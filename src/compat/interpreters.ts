// Released exports of the interpreters whose signatures or field names the live code no longer has.
import {
  type Plan,
  type PlannedStatement,
  planStatements,
  type Term,
} from "../interpreters/aeav/fast/plan.js";
import { type Progress, takeFastSteps } from "../interpreters/aeav/fast/tier.js";
import { AeavMachine as LiveAeavMachine } from "../interpreters/aeav/machine.js";
import type { Statement } from "../interpreters/aeav/syntax.js";
import { Variables as LiveVariables } from "../interpreters/aeav/variables.js";
import type { Meter } from "../interpreters/host/meter.js";
import { type WasmFunction, WasmMemory, type WasmModule } from "../interpreters/kit/fast/wasm.js";
import type { Value } from "../interpreters/kit/values.js";
import { Cell } from "../interpreters/lain/parse.js";

type EngineMemory = WasmMemory["memory"];

export function createMemory(): EngineMemory | undefined {
  return WasmMemory.create()?.memory;
}

export function growMemory(memory: EngineMemory, minBytes: number): ArrayBuffer {
  return new WasmMemory(memory).grow(minBytes);
}

export function instantiate(module: WasmModule, memory: EngineMemory): WasmFunction {
  return new WasmMemory(memory).instantiate(module);
}

export function lainCell(name: string, value: Value | undefined): Cell {
  return new Cell(name, value);
}

/** The release called the address of an AEAV variable its slot. */
export class Variables extends LiveVariables {
  get lastSetSlot(): number {
    return this.lastSetAddress;
  }

  set lastSetSlot(slot: number) {
    this.lastSetAddress = slot;
  }

  slotOfParameter(position: number): number {
    return this.addressOfParameter(position);
  }

  override assignedGlobals(): { name: string; address: number; slot: number; value: Value }[] {
    return super.assignedGlobals().map((assigned) => ({ ...assigned, slot: assigned.address }));
  }
}

/** The machine's public `variables` and `plan` answer to the released names too. */
export class AeavMachine extends LiveAeavMachine {
  constructor(...parameters: ConstructorParameters<typeof LiveAeavMachine>) {
    super(...parameters);
    Object.setPrototypeOf(this.variables, Variables.prototype);
    let { plan } = this;
    Object.defineProperty(this, "plan", {
      get: (): Plan => plan,
      set: (replacement: Plan): void => {
        plan = addBothNames(replacement);
      },
    });
  }
}

// The language loads the live class, whose machines must still count as instances of the released one.
Object.defineProperty(AeavMachine, Symbol.hasInstance, {
  value(this: typeof AeavMachine, value: object): boolean {
    const { prototype } = this === AeavMachine ? LiveAeavMachine : this;
    return Object.prototype.isPrototypeOf.call(prototype, value);
  },
});

export function planSprints(statements: readonly Statement[]): Plan {
  return addBothNames(planStatements(statements));
}

export function aeavSprint(progress: Progress, meter: Meter): void {
  addBothNames(progress.plan);
  takeFastSteps(progress, meter);
}

/** Gives every statement and term of a plan both `slot` and `address`, whichever of the two it came with. */
function addBothNames(plan: Plan): Plan {
  const addNames = (part: (PlannedStatement | Term) & { readonly slot?: number }): void => {
    const address = part.slot ?? part.address;
    Object.assign(part, { address, slot: address });
  };
  for (const statement of plan.filter((planned) => planned !== undefined)) {
    addNames(statement);
    for (let term = statement.terms; term !== undefined; term = term.next) addNames(term);
  }
  return plan;
}
