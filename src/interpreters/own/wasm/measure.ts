// Reads every function's code, to refuse what would cost too much to compile and to reckon each function's frame.
import { Op, Value } from "./format.js";
import { readBlockType, readValueType, skipOperands } from "./instructions.js";
import * as limits from "./limits.js";
import { type FunctionType, itemAt, type Outline, readOutline } from "./outline.js";
import { atMost, damaged, Reader } from "./reader.js";
import { webAssembly } from "./web-assembly.js";

export interface Body {
  readonly type: FunctionType;
  readonly code: Uint8Array;
  /** Where in `code` the first instruction is. */
  readonly start: number;
  /** This includes the parameters. */
  readonly localCount: number;
  readonly frameBytes: number;
  readonly makesCalls: boolean;
  readonly branchValues: number;
}

export interface MeasuredModule extends Outline {
  readonly bodies: readonly Body[];
}

/** A frame holds a return address and the engine's own records, besides its values. */
const FRAME_BASE_BYTES = 64;
const VALUE_BYTES = 8;

function fits(limit: number, count: number, what: string): number {
  return atMost(
    limit,
    count,
    what,
    " Another level of optimisation, such as `-O2` or `-Os`, may make it fit.",
  );
}

/** Throws `BadModule` unless the module is valid and within every limit. It compiles nothing. */
export function measureModule(bytes: Uint8Array): MeasuredModule {
  const outline = readOutline(bytes);
  const bodies = outline.bodies.map(({ type, code }) => measureBody(outline, type, code));
  const sum = (count: (body: Body) => number): number => bodies.reduce((all, body) => all + count(body), 0);
  const [locals, branchValues] = [sum((body) => body.localCount), sum((body) => body.branchValues)];
  fits(limits.MAX_LOCALS_IN_ALL, locals, "locals");
  fits(limits.MAX_BRANCH_VALUES_IN_ALL, branchValues, "values to track across branches");
  // A valid module names only what it declares, so its code cannot reach the counters that metering adds.
  if (!webAssembly().validate(bytes)) throw damaged();
  return { ...outline, bodies };
}

function measureBody(outline: Outline, type: FunctionType, code: Uint8Array): Body {
  fits(limits.MAX_FUNCTION_BYTES, code.length, "bytes in one function");
  const reader = new Reader(code);
  let localCount = type.parameters.length;
  let hasVectors = type.parameters.includes(Value.Vector);
  for (let groups = reader.unsigned(); groups > 0; groups--) {
    localCount = fits(limits.MAX_LOCALS, localCount + reader.unsigned(), "locals in one function");
    if (readValueType(reader) === Value.Vector) hasVectors = true;
  }

  const start = reader.position;
  /** For each open block, the height of the operands where it starts and where it ends. */
  const blocks = [{ first: 0, last: type.results.length }];
  let height = 0;
  let greatestHeight = 0;
  let branchValues = 0;
  let loopCount = 0;
  let makesCalls = false;
  while (!reader.isAtEnd) {
    const opcode = reader.byte();
    const operandsAt = reader.position;
    height = Math.max(0, height + skipOperands(reader, opcode).rise);
    if (opcode === Op.Vector) hasVectors = true;
    if (opcode === Op.Loop) loopCount++;
    if (opcode >= Op.Block && opcode <= Op.TailCallIndirect) {
      const operands = new Reader(reader.since(operandsAt));
      if (opcode <= Op.If) {
        blocks.push({ first: height, last: height + riseOfBlock(outline, operands) });
        fits(limits.MAX_NESTING, blocks.length - 1, "nested blocks or more");
        branchValues += localCount + height;
      } else if (opcode === Op.Else) {
        height = itemAt(blocks, blocks.length - 1).first;
      } else if (opcode === Op.End) {
        height = itemAt(blocks.splice(-1), 0).last;
      } else if (opcode >= Op.Call) {
        const isDirect = opcode === Op.Call || opcode === Op.TailCall;
        height += riseOf(itemAt(isDirect ? outline.functions : outline.types, operands.unsigned()));
        makesCalls = true;
      } else if (opcode !== Op.Return) {
        const targets = opcode === Op.BranchTable ? Math.min(operands.unsigned() + 1, blocks.length) : 1;
        branchValues += targets * (localCount + height);
      }
    }
    greatestHeight = Math.max(greatestHeight, height);
  }
  fits(limits.MAX_LOCALS, greatestHeight, "operands waiting in one function");
  fits(limits.MAX_BRANCH_VALUES, branchValues, "values to track across the branches of one function");
  fits(limits.MAX_LOOPS, loopCount, "loops in one function");
  fits(limits.MAX_LOOP_VALUES, loopCount * localCount, "values to track across the loops of one function");
  const frameBytes = FRAME_BASE_BYTES + (hasVectors ? 2 : 1) * VALUE_BYTES * (localCount + greatestHeight);
  return { type, code, start, localCount, frameBytes, makesCalls, branchValues };
}

function riseOf({ parameters, results }: FunctionType): number {
  return results.length - parameters.length;
}

function riseOfBlock({ types }: Outline, operands: Reader): number {
  const type = readBlockType(operands);
  if (typeof type === "number") return riseOf(itemAt(types, type));
  return type === "one_result" ? 1 : 0;
}
