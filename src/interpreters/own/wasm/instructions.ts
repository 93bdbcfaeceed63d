// Every instruction that may be run: WebAssembly 2.0, and tail calls. Anything that is not listed here is refused.
import { NO_RESULT, Op, Value } from "./format.js";
import { type BadModule, damaged, type Reader, unsupported } from "./reader.js";

export interface Shape {
  /** Skips what follows the opcode. */
  readonly skip: (reader: Reader) => void;
  /** How much higher the instruction leaves the stack of operands, at most. Blocks and calls also go by their type. */
  readonly rise: number;
}

type Row = readonly [first: number, last: number, skip: Shape["skip"], rise: number];

/** From this alignment on, the number of another memory would follow. */
const ALIGNMENT_WITH_MEMORY = 64;

const nothing = (): void => {};
const oneNumber = (reader: Reader): void => reader.skipNumber();
const bytes =
  (count: number) =>
  (reader: Reader): void =>
    void reader.take(count);

function twoNumbers(reader: Reader): void {
  reader.skipNumber();
  reader.skipNumber();
}

function address(reader: Reader): void {
  if (reader.unsigned() >= ALIGNMENT_WITH_MEMORY) throw unsupported("several memories");
  reader.skipNumber();
}

function addressAndLane(reader: Reader): void {
  address(reader);
  reader.byte();
}

function labels(reader: Reader): void {
  for (let left = reader.unsigned(); left >= 0; left--) reader.skipNumber();
}

function valueTypes(reader: Reader): void {
  for (let left = reader.unsigned(); left > 0; left--) readValueType(reader);
}

function byOpcode(rows: readonly Row[]): readonly (Shape | undefined)[] {
  const shapes = Array<Shape | undefined>(256).fill(undefined);
  for (const [first, last, skip, rise] of rows) shapes.fill({ skip, rise }, first, last + 1);
  return shapes;
}

const PLAIN = byOpcode([
  [0x00, 0x01, nothing, 0], // unreachable, nop
  [Op.Block, Op.Loop, readBlockType, 0],
  [Op.If, Op.If, readBlockType, -1],
  [Op.Else, Op.Else, nothing, 0],
  [Op.End, Op.End, nothing, 0],
  [Op.Branch, Op.Branch, oneNumber, 0],
  [Op.BranchIf, Op.BranchIf, oneNumber, -1],
  [Op.BranchTable, Op.BranchTable, labels, -1],
  [Op.Return, Op.Return, nothing, 0],
  [Op.Call, Op.Call, oneNumber, 0],
  [Op.CallIndirect, Op.CallIndirect, twoNumbers, -1],
  [Op.TailCall, Op.TailCall, oneNumber, 0],
  [Op.TailCallIndirect, Op.TailCallIndirect, twoNumbers, -1],
  [Op.Drop, Op.Drop, nothing, -1],
  [0x1b, 0x1b, nothing, -2], // select
  [Op.TypedSelect, Op.TypedSelect, valueTypes, -2],
  [Op.GetLocal, Op.GetLocal, oneNumber, 1],
  [Op.SetLocal, Op.SetLocal, oneNumber, -1],
  [Op.TeeLocal, Op.TeeLocal, oneNumber, 0],
  [Op.GetGlobal, Op.GetGlobal, oneNumber, 1],
  [Op.SetGlobal, Op.SetGlobal, oneNumber, -1],
  [0x25, 0x25, oneNumber, 0], // table.get
  [0x26, 0x26, oneNumber, -2], // table.set
  [0x28, 0x35, address, 0], // loads
  [0x36, 0x3e, address, -2], // stores
  [0x3f, 0x3f, oneNumber, 1], // memory.size
  [Op.GrowMemory, Op.GrowMemory, oneNumber, 0],
  [Op.Constant32, Op.Constant64, oneNumber, 1],
  [0x43, 0x43, bytes(4), 1], // f32.const
  [0x44, 0x44, bytes(8), 1], // f64.const
  // Most comparisons and arithmetic take two operands. The rows after this one are those that take one.
  [0x45, 0xa6, nothing, -1],
  [0x45, 0x45, nothing, 0],
  [0x50, 0x50, nothing, 0],
  [0x67, 0x69, nothing, 0],
  [0x79, 0x7b, nothing, 0],
  [0x8b, 0x91, nothing, 0],
  [0x99, 0x9f, nothing, 0],
  [0xa7, 0xc4, nothing, 0], // conversions, sign extension
  [0xd0, 0xd0, readValueType, 1], // ref.null
  [0xd1, 0xd1, nothing, 0], // ref.is_null
  [Op.FunctionReference, Op.FunctionReference, oneNumber, 1],
]);

const BULK = byOpcode([
  [0, 7, nothing, 0], // saturating conversions
  [8, 8, twoNumbers, -3], // memory.init
  [9, 9, oneNumber, 0], // data.drop
  [10, 10, twoNumbers, -3], // memory.copy
  [11, 11, oneNumber, -3], // memory.fill
  [12, 12, twoNumbers, -3], // table.init
  [13, 13, oneNumber, 0], // elem.drop
  [14, 14, twoNumbers, -3], // table.copy
  [15, 15, oneNumber, -1], // table.grow
  [16, 16, oneNumber, 1], // table.size
  [17, 17, oneNumber, -3], // table.fill
]);

const VECTOR = byOpcode([
  [0x00, 0x0a, address, 0], // loads
  [0x0b, 0x0b, address, -2], // store
  [0x0c, 0x0c, bytes(16), 1], // constant
  [0x0d, 0x0d, bytes(16), -1], // shuffle
  [0x0e, 0xff, nothing, 0], // arithmetic, apart from the rows below
  [0x15, 0x22, bytes(1), 0], // reading and replacing a lane
  [0x54, 0x5b, addressAndLane, -1], // loading and storing a lane
  [0x5c, 0x5d, address, 0], // loads that fill with zeros
]);

const EXCEPTION_OPCODES = [0x06, 0x07, 0x08, 0x09, 0x0a, 0x18, 0x19, 0x1f];
const ATOMIC_PREFIX = 0xfe;

export const EXCEPTIONS = "exception handling (for C++ exceptions or `setjmp`)";
export const THREADS = "threads or shared memory";
export const MANAGED_TYPES = "garbage-collected types";

function unknown(opcode: number): BadModule {
  if (EXCEPTION_OPCODES.includes(opcode)) return unsupported(EXCEPTIONS);
  if (opcode === ATOMIC_PREFIX) return unsupported(THREADS);
  // Their results may differ from one processor to another.
  if (opcode === Op.Vector) return unsupported("relaxed SIMD instructions");
  return unsupported(`an unknown instruction (0x${opcode.toString(16)})`);
}

/** Moves past the rest of the instruction whose first byte was `opcode`. */
export function skipOperands(reader: Reader, opcode: number): Shape {
  const prefixed = opcode === Op.Bulk ? BULK : opcode === Op.Vector ? VECTOR : undefined;
  const shape = prefixed === undefined ? PLAIN[opcode] : prefixed[reader.unsigned()];
  if (shape === undefined) throw unknown(opcode);
  shape.skip(reader);
  return shape;
}

export function readValueType(reader: Reader): Value {
  const type = reader.byte();
  if (type in Value) return type;
  throw type > NO_RESULT && type < Value.Vector ? unsupported(MANAGED_TYPES) : damaged();
}

/** Gives the number of a block's type, or, for the short forms, how many results the block has. */
export function readBlockType(reader: Reader): number | "no_result" | "one_result" {
  const first = reader.peek();
  if (first < NO_RESULT || first > Value.I32) return reader.unsigned();
  if (first === NO_RESULT) {
    reader.byte();
    return "no_result";
  }
  readValueType(reader);
  return "one_result";
}
