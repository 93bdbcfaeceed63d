/** The WebAssembly instructions that the fast tiers use. They work on 32-bit integers unless their name says 64. */
export enum Wasm {
  Block = 0x02,
  Loop = 0x03,
  If = 0x04,
  Else = 0x05,
  End = 0x0b,
  Branch = 0x0c,
  BranchIf = 0x0d,
  BranchTable = 0x0e,
  Call = 0x10,
  Select = 0x1b,
  Get = 0x20,
  Set = 0x21,
  Tee = 0x22,
  Load = 0x28,
  Load64 = 0x29,
  LoadByte = 0x2d,
  LoadHalf = 0x2f,
  LoadSignedByte64 = 0x30,
  Store = 0x36,
  Store64 = 0x37,
  StoreByte = 0x3a,
  StoreByte64 = 0x3c,
  Constant = 0x41,
  Constant64 = 0x42,
  IsZero = 0x45,
  IsLess = 0x48,
  IsZero64 = 0x50,
  /** This comparison is unsigned, so a negative number is never below a positive one. */
  IsBelow64 = 0x54,
  IsGreater64 = 0x55,
  LeadingZeros = 0x67,
  TrailingZeros = 0x68,
  Add = 0x6a,
  Subtract = 0x6b,
  Multiply = 0x6c,
  Divide = 0x6e,
  And = 0x71,
  Or = 0x72,
  ShiftLeft = 0x74,
  ShiftRight = 0x76,
  Add64 = 0x7c,
  Subtract64 = 0x7d,
  Multiply64 = 0x7e,
  Divide64 = 0x7f,
  Remainder64 = 0x81,
  Narrow = 0xa7,
  Widen = 0xac,
  SignExtendByte = 0xc0,
  /** This prefix is followed by a member of `Vector`. */
  Vector = 0xfd,
}

/** Instructions on sixteen bytes at once. */
export enum Vector {
  Load = 0x00,
  Splat = 0x0f,
  Equal = 0x23,
  Bitmask = 0x64,
}

/** A load or a store takes an alignment hint before its offset. This hint promises nothing. */
export const UNALIGNED = 0;

const I32 = 0x7f;
const NO_RESULT = 0x40;
export const PARAMETER_COUNT = 3;

/** A label names a block, so that a branch to the block need not count the blocks in between. */
export interface Label {
  depth: number;
}

/** Builds the body of one function, which takes three 32-bit integers and returns one. */
export class Assembler {
  private readonly bytes: number[] = [];
  private depth = 0;

  /** Adds an instruction and its unsigned immediate arguments. */
  emit(opcode: Wasm, first?: number, second?: number, third?: number): this {
    this.bytes.push(opcode);
    if (first !== undefined) pushUnsigned(this.bytes, first);
    if (second !== undefined) pushUnsigned(this.bytes, second);
    if (third !== undefined) pushUnsigned(this.bytes, third);
    return this;
  }

  get(local: number): this {
    return this.emit(Wasm.Get, local);
  }

  set(local: number): this {
    return this.emit(Wasm.Set, local);
  }

  constant(value: number): this {
    this.bytes.push(Wasm.Constant);
    pushSigned(this.bytes, value);
    return this;
  }

  /** The value itself must fit in 32 bits. */
  constant64(value: number): this {
    this.bytes.push(Wasm.Constant64);
    pushSigned(this.bytes, value);
    return this;
  }

  /** Adds a constant to a local. */
  increase(local: number, amount: number): void {
    if (amount !== 0) this.get(local).constant(amount).emit(Wasm.Add).set(local);
  }

  open(opcode: Wasm.Block | Wasm.Loop | Wasm.If, label: Label = { depth: 0 }): Label {
    this.bytes.push(opcode, NO_RESULT);
    label.depth = ++this.depth;
    return label;
  }

  close(): void {
    this.bytes.push(Wasm.End);
    this.depth--;
  }

  branch(opcode: Wasm.Branch | Wasm.BranchIf, label: Label): void {
    this.emit(opcode, this.depth - label.depth);
  }

  /** Pops an index and branches to that label. An index past the end of the list picks the last label. */
  branchTable(labels: readonly Label[]): void {
    this.emit(Wasm.BranchTable, labels.length - 1);
    for (const label of labels) pushUnsigned(this.bytes, this.depth - label.depth);
  }

  /**
   * Makes a module that imports `host.memory` and exports the function as `run`. A call names that function as 0, and
   * the `callees` from 1 on. Each function has `localCount` locals, of which its parameters are the first.
   */
  toModule(localCount: number, callees: readonly Assembler[] = []): Uint8Array {
    const locals = [...pushUnsigned([1], localCount - PARAMETER_COUNT), I32];
    const bodies = [this, ...callees].map(({ bytes }) => sized(join([locals, bytes, [Wasm.End]])));
    const magicAndVersion = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
    const types = section(1, [[0x60, PARAMETER_COUNT, I32, I32, I32, 1, I32]]);
    const imports = section(2, [[...name("host"), ...name("memory"), 0x02, 0x00, 1]]);
    const functions = section(3, Array(bodies.length).fill([0]));
    const exported = section(7, [[...name("run"), 0x00, 0]]);
    return join([magicAndVersion, types, imports, functions, exported, section(10, bodies)]);
  }
}

// Numbers are written seven bits at a time, lowest first, and a set top bit says that more follow.

function pushUnsigned(bytes: number[], value: number): number[] {
  let rest = value;
  for (; rest >= 0x80; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest);
  return bytes;
}

function pushSigned(bytes: number[], value: number): void {
  let rest = value;
  for (; rest < -0x40 || rest >= 0x40; rest >>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest & 0x7f);
}

type Bytes = ArrayLike<number>;

function join(pieces: readonly Bytes[]): Uint8Array {
  const joined = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let start = 0;
  for (const piece of pieces) {
    joined.set(piece, start);
    start += piece.length;
  }
  return joined;
}

function sized(bytes: Bytes): Uint8Array {
  return join([pushUnsigned([], bytes.length), bytes]);
}

function name(text: string): Uint8Array {
  return sized(Array.from(text, (character) => character.charCodeAt(0)));
}

function section(id: number, items: readonly Bytes[]): Uint8Array {
  return join([[id], sized(join([pushUnsigned([], items.length), ...items]))]);
}
