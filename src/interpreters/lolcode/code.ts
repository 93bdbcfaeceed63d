import type { Span } from "../kit/diagnostic.js";
import type { Value } from "./values.js";
import type { Name } from "./variables.js";

/** The instructions of a machine with a stack of operands. Each comment lists what is popped, the top last. */
export type Op =
  /** Takes a unit of fuel. A machine pauses only here. */
  | "step"
  | "push"
  | "drop"
  | "load"
  /** value */
  | "store"
  /** value */
  | "declare"
  /** name */
  | "loadNamed"
  /** value, name */
  | "storeNamed"
  /** value, name */
  | "declareNamed"
  /** BUKKIT, name */
  | "loadSlot"
  /** BUKKIT, name. Pushes the slot's value and then the BUKKIT, to be ME. */
  | "loadMethod"
  /** value, BUKKIT, name */
  | "storeSlot"
  /** value, BUKKIT, name */
  | "declareSlot"
  /** value, name. Declares a slot of the BUKKIT that O HAI IM is building. */
  | "declareOwnSlot"
  | "loadMe"
  /** parent, unless `argument` is 0 */
  | "newBukkit"
  /** BUKKIT. Starts a scope in which its slots are variables. */
  | "openBukkit"
  /** Ends that scope, and pushes the BUKKIT. */
  | "closeBukkit"
  /** Applies the operator that is its `value`. */
  | "calculate"
  | "same"
  | "differ"
  | "not"
  | "xor"
  /** Casts to the type that is its `value`. */
  | "cast"
  | "toYarn"
  | "join"
  /** Checks that the operands that wait in a long statement fit in memory. */
  | "weigh"
  | "jump"
  | "jumpIfWin"
  | "jumpIfFail"
  /** Jumps by the table whose index is `argument`. */
  | "switch"
  | "enterScope"
  /** Ends `argument` scopes. */
  | "leaveScopes"
  /** function, ME or NOOB, and `argument` arguments */
  | "call"
  | "return"
  | "print"
  | "read"
  | "halt";

export interface Instruction {
  readonly op: Op;
  /** A count, or how far to jump. Jumps are relative, so the parser can move an expression's code. */
  argument: number;
  readonly value: Value;
  readonly name: Name | undefined;
  /** What an error in this instruction points at. */
  readonly span: Span;
}

/** Where a WTF? jumps for each value, counted from its `switch`. */
export interface Cases {
  readonly exact: Map<Value, number>;
  /** NUMBARs match when they are close, so they cannot be looked up. */
  readonly numbars: Map<number, number>;
  otherwise: number;
}

export class Code {
  readonly instructions: Instruction[] = [];
  readonly switches: Cases[] = [];

  get length(): number {
    return this.instructions.length;
  }

  emit(op: Op, span: Span, argument = 0): void {
    this.instructions.push({ op, argument, value: null, name: undefined, span });
  }

  emitValue(op: Op, span: Span, value: Value): void {
    this.instructions.push({ op, argument: 0, value, name: undefined, span });
  }

  emitName(op: Op, span: Span, name: Name): void {
    this.instructions.push({ op, argument: 0, value: null, name, span });
  }

  /** Returns the index of the jump, for `land`. */
  emitJump(op: Op, span: Span): number {
    this.emit(op, span);
    return this.length - 1;
  }

  /** Makes these jumps go to the next instruction that is emitted. */
  land(jumps: readonly number[]): void {
    for (const index of jumps) (this.instructions[index] as Instruction).argument = this.length - index;
  }

  /** Takes out the code from `start` on, so that it can be pasted where it is to run. */
  cut(start: number): Instruction[] {
    return this.instructions.splice(start);
  }

  paste(instructions: readonly Instruction[]): void {
    for (const instruction of instructions) this.instructions.push(instruction);
  }
}
