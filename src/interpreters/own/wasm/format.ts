// The numbers of WebAssembly's binary format that checking and metering must know by name.

export const MAGIC: readonly number[] = [0x00, 0x61, 0x73, 0x6d];
export const VERSION: readonly number[] = [1, 0, 0, 0];

export enum Section {
  Custom = 0,
  Type = 1,
  Import = 2,
  Function = 3,
  Table = 4,
  Memory = 5,
  Global = 6,
  Export = 7,
  Start = 8,
  Element = 9,
  Code = 10,
  Data = 11,
  DataCount = 12,
  Tag = 13,
}

/** What an import or an export is. */
export enum Kind {
  Function = 0,
  Table = 1,
  Memory = 2,
  Global = 3,
}

export enum Value {
  I32 = 0x7f,
  I64 = 0x7e,
  F32 = 0x7d,
  F64 = 0x7c,
  Vector = 0x7b,
  FunctionReference = 0x70,
  HostReference = 0x6f,
}

export const FUNCTION_TYPE = 0x60;
export const NO_RESULT = 0x40;

export enum Op {
  Unreachable = 0x00,
  Block = 0x02,
  Loop = 0x03,
  If = 0x04,
  Else = 0x05,
  End = 0x0b,
  Branch = 0x0c,
  BranchIf = 0x0d,
  BranchTable = 0x0e,
  Return = 0x0f,
  Call = 0x10,
  CallIndirect = 0x11,
  TailCall = 0x12,
  TailCallIndirect = 0x13,
  Drop = 0x1a,
  TypedSelect = 0x1c,
  GetLocal = 0x20,
  SetLocal = 0x21,
  TeeLocal = 0x22,
  GetGlobal = 0x23,
  SetGlobal = 0x24,
  /** The loads of the other three types follow in the order of `Value`, and so do the stores. */
  Load32 = 0x28,
  Store32 = 0x36,
  LastStore = 0x3e,
  GrowMemory = 0x40,
  Constant32 = 0x41,
  Constant64 = 0x42,
  IsZero32 = 0x45,
  IsLess32 = 0x48,
  IsBelow32 = 0x49,
  IsLess64 = 0x53,
  Add32 = 0x6a,
  Subtract32 = 0x6b,
  And32 = 0x71,
  ShiftRight32 = 0x76,
  Subtract64 = 0x7d,
  WidenUnsigned = 0xad,
  FunctionReference = 0xd2,
  /** Each of these two prefixes is followed by a number that names the instruction. */
  Bulk = 0xfc,
  Vector = 0xfd,
}

/** The instructions after `Op.Bulk` whose last operand says how much work they do. */
export const BULK_ON_BYTES: readonly number[] = [8, 10, 11];
export const BULK_ON_SLOTS: readonly number[] = [12, 14, 15, 17];
