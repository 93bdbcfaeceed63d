/** The little of WebAssembly that the compiler needs: its binary format, and the engine's classes. */

export type WasmModule = object;

export interface WasmMemory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

export type WasmFunction = (first: number, second: number, third: number) => number;

interface Engine {
  readonly Module: new (bytes: Uint8Array) => WasmModule;
  readonly Memory: new (limits: { initial: number }) => WasmMemory;
  readonly Instance: new (
    module: WasmModule,
    imports: { host: { memory: WasmMemory } },
  ) => { readonly exports: { readonly run: WasmFunction } };
}

/** Missing when Node is started with `--jitless`. */
export const webAssembly: Engine | undefined = Reflect.get(globalThis, "WebAssembly");
export const PAGE_BYTES = 2 ** 16;

export enum Wasm {
  Block = 0x02,
  Loop = 0x03,
  If = 0x04,
  End = 0x0b,
  Branch = 0x0c,
  BranchIf = 0x0d,
  BranchTable = 0x0e,
  Drop = 0x1a,
  Get = 0x20,
  Set = 0x21,
  Tee = 0x22,
  LoadByte = 0x2d,
  Store = 0x36,
  StoreByte = 0x3a,
  Constant = 0x41,
  IsZero = 0x45,
  IsLess = 0x48,
  Add = 0x6a,
  Subtract = 0x6b,
  Multiply = 0x6c,
  And = 0x71,
}

const I32 = 0x7f;
const NO_RESULT = 0x40;
const PARAMETER_COUNT = 3;

/** Names a block, so that branches to it need not count the blocks between. */
export interface Label {
  depth: number;
}

/** The body of a function from three 32-bit integers to one. */
export class Assembler {
  private readonly bytes: number[] = [];
  private depth = 0;

  /** An instruction and its unsigned immediates. */
  emit(opcode: Wasm, ...immediates: number[]): this {
    this.bytes.push(opcode);
    for (const immediate of immediates) this.bytes.push(...unsigned(immediate));
    return this;
  }

  constant(value: number): this {
    this.bytes.push(Wasm.Constant);
    let rest = value;
    for (; rest < -0x40 || rest >= 0x40; rest >>= 7) this.bytes.push((rest & 0x7f) | 0x80);
    this.bytes.push(rest & 0x7f);
    return this;
  }

  /** Adds a constant to a local. */
  increase(local: number, amount: number): void {
    if (amount !== 0) this.emit(Wasm.Get, local).constant(amount).emit(Wasm.Add).emit(Wasm.Set, local);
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

  /** Branches to the label at the index on the stack, or to the last if it is beyond them. */
  branchTable(labels: readonly Label[]): void {
    this.emit(Wasm.BranchTable, labels.length - 1);
    for (const label of labels) this.bytes.push(...unsigned(this.depth - label.depth));
  }

  /** A module that imports `host.memory` and exports the function as `run`. Locals count the parameters. */
  toModule(localCount: number): Uint8Array {
    const body = [1, ...unsigned(localCount - PARAMETER_COUNT), I32, ...this.bytes, Wasm.End];
    const magicAndVersion = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
    const types = section(1, [0x60, PARAMETER_COUNT, I32, I32, I32, 1, I32]);
    const imports = section(2, [...name("host"), ...name("memory"), 0x02, 0x00, 1]);
    const functions = section(3, [0]);
    const exported = section(7, [...name("run"), 0x00, 0]);
    const code = section(10, sized(body));
    return new Uint8Array([...magicAndVersion, ...types, ...imports, ...functions, ...exported, ...code]);
  }
}

function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

function sized(bytes: readonly number[]): number[] {
  return [...unsigned(bytes.length), ...bytes];
}

function name(text: string): number[] {
  return sized(Array.from(text, (character) => character.charCodeAt(0)));
}

/** Each of these sections is a list of one item. */
function section(id: number, item: readonly number[]): number[] {
  return [id, ...sized([1, ...item])];
}
