import type { Meter } from "../host/meter.js";
import { runtimeFault } from "../kit/diagnostic.js";
import { counted, quote } from "../kit/text.js";
import { Memory, type MemoryState } from "./memory.js";
import { Scopes } from "./scopes.js";
import { type FlatValues, flatten, unflatten } from "./snapshot.js";
import { type Bukkit, describeType, isFunkshun, textBytes, type Value } from "./values.js";
import { type Names, Variables } from "./variables.js";

export const CALL_BYTES = 64;
const OPERAND_BYTES = 8;

/** A call that has not returned. */
export interface Call {
  readonly name: string;
  readonly returnTo: number;
  /** Where its variables and its operands start. */
  readonly variablesStart: number;
  readonly operandsStart: number;
  /** Its own cost, and that of its caller's operands that wait for it. */
  readonly bytes: number;
}

export interface StoredState {
  /** The values of the variables, the operands, and the open BUKKITs. */
  readonly values: FlatValues;
  readonly names: readonly string[];
  readonly openStarts: readonly number[];
  readonly calls: readonly Call[];
  readonly memory: MemoryState;
}

/** All that a running program holds. */
export class State {
  readonly operands: Value[] = [];
  readonly memory: Memory;
  readonly variables: Variables;
  readonly scopes: Scopes;
  calls: Call[] = [];

  constructor(
    private readonly names: Names,
    private readonly meter: Meter,
  ) {
    this.memory = new Memory(meter, () => this.lists().flat());
    this.variables = new Variables(names, this.memory);
    this.scopes = new Scopes(names, this.variables, this.memory, meter);
    this.variables.add(names.it, null);
  }

  /** Returns the index of the function's first instruction, which finds its first argument on top. */
  call(argumentCount: number, returnTo: number): number {
    const { operands, variables } = this;
    const operandsStart = operands.length - argumentCount - 2;
    const callee = operands[operandsStart] ?? null;
    if (!isFunkshun(callee)) throw runtimeFault(`This calls ${describeType(callee)}, which is no function.`);
    const { name, parameterCount, entry } = callee;
    if (parameterCount !== argumentCount) {
      const message = `${quote(name)} takes ${counted(parameterCount, "argument")}, but got ${argumentCount}.`;
      throw runtimeFault(message, undefined, "Arguments are written YR a AN YR b.");
    }
    const bytes = CALL_BYTES + this.waitingBytes(operandsStart);
    this.calls.push({ name, returnTo, variablesStart: variables.values.length, operandsStart, bytes });
    this.memory.charge(bytes);
    variables.enterScope();
    const me = operands[operandsStart + 1] ?? null;
    if (me !== null) variables.declare(this.names.me, me);
    for (let low = operandsStart, high = operands.length - 1; low < high; low++, high--) {
      const value = operands[low] as Value;
      operands[low] = operands[high] as Value;
      operands[high] = value;
    }
    operands.pop();
    operands.pop();
    return entry;
  }

  /** Returns the index to go on from, or `undefined` if no call is open. The result stays on top. */
  return(): number | undefined {
    const call = this.calls.pop();
    if (call === undefined) return undefined;
    this.scopes.leave(call.variablesStart);
    this.memory.release(call.bytes);
    return call.returnTo;
  }

  /** The size of the operands that the current statement has computed, up to index `end`. */
  waitingBytes(end: number): number {
    const { operands, calls } = this;
    const start = calls.length === 0 ? 0 : (calls[calls.length - 1] as Call).operandsStart;
    let bytes = (end - start) * OPERAND_BYTES;
    this.meter.work(bytes);
    for (let index = start; index < end; index++) bytes += textBytes(operands[index] as Value);
    return bytes;
  }

  snapshot(): StoredState {
    return {
      values: flatten(this.lists()),
      names: this.variables.names.map(({ text }) => text),
      openStarts: this.scopes.open.map(({ start }) => start),
      calls: this.calls.slice(),
      memory: this.memory.snapshot(),
    };
  }

  restore(stored: StoredState): void {
    const [values = [], operands = [], open = []] = unflatten(stored.values);
    // The first variable is the main program's IT, which a fresh machine already has.
    this.variables.values[0] = values[0] ?? null;
    for (const [index, text] of stored.names.entries()) {
      if (index > 0) this.variables.add(this.names.made(text), values[index] ?? null);
    }
    for (const operand of operands) this.operands.push(operand);
    for (const [index, start] of stored.openStarts.entries())
      this.scopes.openBukkit(open[index] as Bukkit, start);
    this.calls = stored.calls.slice();
    this.memory.restore(stored.memory);
  }

  private lists(): Value[][] {
    return [this.variables.values, this.operands, this.scopes.open.map(({ bukkit }) => bukkit)];
  }
}
