// Reads what a module declares, within the limits. Its functions' code is left to `measure.ts`.
import { FUNCTION_TYPE, Kind, MAGIC, Section, type Value, VERSION } from "./format.js";
import { EXCEPTIONS, MANAGED_TYPES, readValueType, THREADS } from "./instructions.js";
import * as limits from "./limits.js";
import { atMost, BadModule, damaged, Reader, unsupported } from "./reader.js";

export interface FunctionType {
  readonly parameters: readonly Value[];
  readonly results: readonly Value[];
}

export interface Import {
  readonly module: string;
  readonly name: string;
  readonly type: FunctionType;
}

export interface Export {
  readonly name: string;
  readonly kind: number;
  readonly index: number;
}

interface Size {
  readonly first: number;
  readonly most: number | undefined;
}

export interface Outline {
  /** Each section's contents, without the custom sections. */
  readonly sections: ReadonlyMap<Section, Uint8Array>;
  readonly types: readonly FunctionType[];
  /** Only functions may be imported. */
  readonly imports: readonly Import[];
  /** The type of every function, with the imported ones first. */
  readonly functions: readonly FunctionType[];
  readonly bodies: readonly { readonly type: FunctionType; readonly code: Uint8Array }[];
  readonly tables: readonly (Size & { readonly type: Value })[];
  readonly globalCount: number;
  readonly exports: readonly Export[];
}

const HAS_MOST = 1;
const IS_SHARED = 2;
const HAS_64_BIT_ADDRESSES = 4;
/** This byte of the version is 1 in a component, which is what WASI's second preview is built on. */
const LAYER_INDEX = 2;
const EMPTY_LIST = Uint8Array.of(0);

export function itemAt<Item>(items: readonly Item[], index: number): Item {
  const item = items[index];
  if (item === undefined) throw damaged();
  return item;
}

/** Starts to read a section that is a list. A missing section is an empty list. */
export function readerOf(sections: Outline["sections"], id: Section): Reader {
  return new Reader(sections.get(id) ?? EMPTY_LIST);
}

export function readOutline(bytes: Uint8Array): Outline {
  const sections = readSections(new Reader(bytes));
  const list = <Item>(id: Section, limit: number, what: string, read: (reader: Reader) => Item): Item[] => {
    const reader = readerOf(sections, id);
    return reader.list(limit, what, () => read(reader));
  };
  const count = (id: Section, limit: number, what: string): number =>
    atMost(limit, readerOf(sections, id).unsigned(), what);

  const types = list(Section.Type, limits.MAX_TYPES, "types", readType);
  const imports = list(Section.Import, limits.MAX_IMPORTS, "imports", (reader) => readImport(reader, types));
  const declared = list(Section.Function, limits.MAX_FUNCTIONS, "functions", (reader) =>
    itemAt(types, reader.unsigned()),
  );
  const codes = list(Section.Code, limits.MAX_FUNCTIONS, "functions", (reader) => reader.sized());
  const [memory] = list(Section.Memory, 1, "memories", readSize);
  if (memory === undefined)
    throw new BadModule("This WebAssembly module has no memory, so it is no program.");
  const firstMib = Math.ceil((memory.first * limits.PAGE_BYTES) / 2 ** 20);
  atMost(limits.MAX_FIRST_MEMORY_MIB, firstMib, "MiB of memory at its start");
  count(Section.Element, limits.MAX_ELEMENT_SEGMENTS, "element segments");
  count(Section.Data, limits.MAX_DATA_SEGMENTS, "data segments");

  return {
    sections,
    types,
    imports,
    functions: [...imports.map(({ type }) => type), ...declared],
    bodies: declared.map((type, index) => ({ type, code: itemAt(codes, index) })),
    tables: list(Section.Table, limits.MAX_TABLES, "tables", (reader) => {
      const table = { type: readValueType(reader), ...readSize(reader) };
      atMost(limits.MAX_TABLE_SLOTS, table.first, "slots in a table");
      return table;
    }),
    globalCount: count(Section.Global, limits.MAX_GLOBALS, "globals"),
    exports: list(Section.Export, limits.MAX_EXPORTS, "exports", (reader) => ({
      name: reader.name(),
      kind: reader.byte(),
      index: reader.unsigned(),
    })),
  };
}

function readSections(reader: Reader): Map<Section, Uint8Array> {
  if (!MAGIC.every((byte) => !reader.isAtEnd && reader.byte() === byte)) {
    throw new BadModule(
      "This file is not a WebAssembly module. Attach the `.wasm` file that a compiler wrote.",
    );
  }
  const version = reader.take(VERSION.length);
  if (version[LAYER_INDEX] === 1) {
    throw new BadModule("This is a WebAssembly component. Build a module for WASI preview 1 (`wasip1`).");
  }
  if (!VERSION.every((byte, index) => version[index] === byte)) throw damaged();

  const sections = new Map<Section, Uint8Array>();
  for (let count = 1; !reader.isAtEnd; count++) {
    atMost(limits.MAX_SECTIONS, count, "sections or more");
    const id = reader.byte();
    const contents = reader.sized();
    if (id === Section.Tag) throw unsupported(EXCEPTIONS);
    if (!(id in Section) || sections.has(id)) throw damaged();
    if (id !== Section.Custom) sections.set(id, contents);
  }
  return sections;
}

function readType(reader: Reader): FunctionType {
  if (reader.byte() !== FUNCTION_TYPE) throw unsupported(MANAGED_TYPES);
  return {
    parameters: reader.list(limits.MAX_PARAMETERS, "parameters in a function", () => readValueType(reader)),
    results: reader.list(limits.MAX_RESULTS, "results in a function", () => readValueType(reader)),
  };
}

function readImport(reader: Reader, types: readonly FunctionType[]): Import {
  const [module, name, kind] = [reader.name(), reader.name(), reader.byte()];
  if (kind === Kind.Function) return { module, name, type: itemAt(types, reader.unsigned()) };
  // A module with threads imports its memory, and the threads are the more useful thing to name.
  if (kind === Kind.Memory) readSize(reader);
  throw unsupported("an imported memory, table or global");
}

function readSize(reader: Reader): Size {
  const flags = reader.byte();
  if (flags & IS_SHARED) throw unsupported(THREADS);
  if (flags & HAS_64_BIT_ADDRESSES) throw unsupported("64-bit addresses");
  return { first: reader.unsigned(), most: flags & HAS_MOST ? reader.unsigned() : undefined };
}
