// A function's code as a list that is easy to rewrite: a branch names its block, and a local is an object.
import { NO_RESULT, Op, type Value } from "../../wasm/format.js";
import { readValueType, skipOperands } from "../../wasm/instructions.js";
import { type FunctionType, itemAt } from "../../wasm/outline.js";
import { Reader } from "../../wasm/reader.js";
import { Writer } from "../../wasm/writer.js";

export interface Local {
  readonly type: Value;
}

export interface Instruction {
  readonly op: number;
  /** What follows the opcode, unless that is a local or targets. */
  readonly operands?: Uint8Array;
  readonly local?: Local;
  /** The blocks that a branch may go to, or the one block that an `else` or an `end` belongs to. */
  readonly targets?: readonly Instruction[];
  /** See `Shape`. Only decoded instructions have it. */
  readonly rise?: number;
}

export interface Routine {
  readonly type: FunctionType;
  readonly parameters: readonly Local[];
  /** The whole code is one block, and a branch out of that block stands for each `return`. */
  readonly code: readonly Instruction[];
}

export const opensBlock = ({ op }: Instruction): boolean => op >= Op.Block && op <= Op.If;
export const isBranch = ({ op }: Instruction): boolean => op >= Op.Branch && op <= Op.BranchTable;
export const neverGoesOn = ({ op }: Instruction): boolean =>
  op === Op.Branch || op === Op.BranchTable || op === Op.Unreachable || op === Op.TailCall;

export const get = (local: Local): Instruction => ({ op: Op.GetLocal, local });
export const set = (local: Local): Instruction => ({ op: Op.SetLocal, local });
export const end = (block: Instruction): Instruction => ({ op: Op.End, targets: [block] });
export const open = (op: Op.Block | Op.If, result: number = NO_RESULT): Instruction => ({
  op,
  operands: Uint8Array.of(result),
});
export const constant = (value: number): Instruction => ({
  op: Op.Constant32,
  operands: new Writer().signed(value).written,
});

/** Gives the operands of a load or a store at this offset. */
export const at = (offset: number): Uint8Array => new Writer().byte(0).unsigned(offset).written;

/** Gives the block that an `else` or an `end` belongs to. */
export function blockOf({ targets = [] }: Instruction): Instruction {
  return itemAt(targets, 0);
}

export function operandsOf({ operands = new Uint8Array() }: Instruction): Reader {
  return new Reader(operands);
}

export function decode(type: FunctionType, bytes: Uint8Array): Routine {
  const reader = new Reader(bytes);
  const parameters = type.parameters.map((each) => ({ type: each }));
  const locals = [...parameters];
  for (let groups = reader.unsigned(); groups > 0; groups--) {
    const [length, each] = [reader.unsigned(), readValueType(reader)];
    locals.push(...Array.from({ length }, () => ({ type: each })));
  }
  const whole = open(Op.Block, type.results[0]);
  const [code, blocks] = [[whole], [whole]];
  const target = (depth: number): Instruction => itemAt(blocks, blocks.length - 1 - depth);
  const next = (): Instruction => {
    const op = reader.byte();
    if (op >= Op.GetLocal && op <= Op.TeeLocal) return { op, local: itemAt(locals, reader.unsigned()) };
    if (op === Op.Else || op === Op.End) return { op, targets: [target(0)] };
    if (op === Op.Return) return { op: Op.Branch, targets: [whole] };
    if (op >= Op.Branch && op <= Op.BranchTable) {
      const length = op === Op.BranchTable ? reader.unsigned() + 1 : 1;
      return { op, targets: Array.from({ length }, () => target(reader.unsigned())) };
    }
    const start = reader.position;
    const { rise } = skipOperands(reader, op);
    return { op, operands: reader.since(start), rise };
  };
  while (!reader.isAtEnd) {
    const instruction = next();
    code.push(instruction);
    if (opensBlock(instruction)) blocks.push(instruction);
    else if (instruction.op === Op.End) blocks.pop();
  }
  return { type, parameters, code };
}

/** `declared` lists the types of the locals that come after the parameters. */
export function encode(
  { code }: Routine,
  numbers: ReadonlyMap<Local, number>,
  declared: readonly Value[],
): Uint8Array {
  const out = new Writer().unsigned(declared.length);
  for (const type of declared) out.byte(1).byte(type);
  const depths = new Map<Instruction, number>();
  let depth = 0;
  // The function is itself the outermost block.
  for (const instruction of withoutIdleCopies(code.slice(1), numbers)) {
    const { op, operands, local, targets = [] } = instruction;
    out.byte(op);
    if (operands !== undefined) out.bytes(operands);
    if (local !== undefined) out.unsigned(numbers.get(local) ?? 0);
    if (op === Op.BranchTable) out.unsigned(targets.length - 1);
    if (isBranch(instruction)) for (const block of targets) out.unsigned(depth - (depths.get(block) ?? 0));
    if (opensBlock(instruction)) depths.set(instruction, ++depth);
    if (op === Op.End) depth--;
  }
  return out.written;
}

/** Promoting and inlining leave many copies from a local to one with the same number. */
function withoutIdleCopies(code: readonly Instruction[], numbers: ReadonlyMap<Local, number>): Instruction[] {
  const kept: Instruction[] = [];
  const numberOf = ({ local }: Instruction): number | undefined => local && numbers.get(local);
  for (const instruction of code) {
    const [last, { op }] = [kept.at(-1), instruction];
    const follows = (first: Op, second: Op): boolean =>
      last?.op === first && op === second && numberOf(last) === numberOf(instruction);
    if (follows(Op.GetLocal, Op.SetLocal)) kept.pop();
    else if (follows(Op.TeeLocal, Op.SetLocal)) kept.splice(-1, 1, instruction);
    else if (follows(Op.SetLocal, Op.GetLocal)) kept.splice(-1, 1, { ...instruction, op: Op.TeeLocal });
    else kept.push(instruction);
  }
  return kept;
}
