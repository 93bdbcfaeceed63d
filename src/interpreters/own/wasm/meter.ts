// Rewrites a module so that it counts its own steps and its depth, and asks before its memory grows.
import { FUNCTION_TYPE, Kind, MAGIC, Op, Section, Value, VERSION } from "./format.js";
import { readValueType } from "./instructions.js";
import { MAX_STACK_BYTES, MAX_TABLE_SLOTS } from "./limits.js";
import { type MeasuredModule, measureModule } from "./measure.js";
import { type Additions, BYTES_PER_STEP_LOG2, chargingBody, copyConstant, meterBody } from "./meter-code.js";
import { METER_EXPORTS, METER_IMPORTS, METER_MODULE } from "./metered.js";
import { type Export, type FunctionType, readerOf } from "./outline.js";
import { Reader } from "./reader.js";
import { Writer } from "./writer.js";

const MUTABLE = 1;
const HAS_MOST = 1;
/** These bits of an element segment's first number say which of its parts it has. */
const IS_NOT_ACTIVE = 1;
const NAMES_TABLE = 2;
const HOLDS_EXPRESSIONS = 4;

/**
 * Throws `BadModule` if the module may not be run. Its imports are not looked at: `checkModule` does that.
 * The result does not depend on a run's limits, and is started with `instantiateMetered`.
 */
export function meterModule(bytes: Uint8Array): Uint8Array {
  const module = measureModule(bytes);
  const { sections, imports, types } = module;
  const withSeveralResults = types.filter(({ results }) => results.length > 1);
  const [takesNothing, passesNumber, firstResultsType] = [types.length, types.length + 1, types.length + 2];
  const addedTypes: FunctionType[] = [
    { parameters: [], results: [] },
    { parameters: [Value.I32], results: [Value.I32] },
    ...withSeveralResults.map(({ results }) => ({ parameters: [], results })),
  ];
  const firstAddedFunction = module.functions.length + METER_IMPORTS.length;
  const additions: Additions = {
    refuel: imports.length + METER_IMPORTS.indexOf("refuel"),
    tooDeep: imports.length + METER_IMPORTS.indexOf("too_deep"),
    grow: imports.length + METER_IMPORTS.indexOf("grow"),
    chargeBytes: firstAddedFunction,
    chargeSlots: firstAddedFunction + 1,
    fuel: module.globalCount,
    stackLeft: module.globalCount + 1,
    renumber: (index) => (index < imports.length ? index : index + METER_IMPORTS.length),
    resultsType: (type) => firstResultsType + withSeveralResults.indexOf(type),
  };

  const out = new Writer(bytes.length).bytes(MAGIC).bytes(VERSION);
  const write = (id: Section, contents: Uint8Array | undefined): void => {
    if (contents !== undefined) out.byte(id).sized(contents);
  };
  const extend = <Item>(id: Section, items: readonly Item[], add: (to: Writer, item: Item) => void): void => {
    const reader = readerOf(sections, id);
    const contents = new Writer().unsigned(reader.unsigned() + items.length).bytes(reader.rest());
    for (const item of items) add(contents, item);
    write(id, contents.written);
  };

  extend(Section.Type, addedTypes, (to, type) =>
    to.byte(FUNCTION_TYPE).sized(type.parameters).sized(type.results),
  );
  extend(Section.Import, METER_IMPORTS, (to, name) => {
    to.name(METER_MODULE).name(name);
    to.indexed(Kind.Function, name === "grow" ? passesNumber : takesNothing);
  });
  extend(Section.Function, [passesNumber, passesNumber], (to, type) => to.unsigned(type));
  write(Section.Table, cappedTables(module));
  write(Section.Memory, sections.get(Section.Memory));
  write(Section.Global, globals(module, additions));
  write(Section.Export, exported(module, additions));
  write(Section.Element, elements(module, additions));
  write(Section.DataCount, sections.get(Section.DataCount));
  write(Section.Code, code(module, additions));
  write(Section.Data, sections.get(Section.Data));
  return out.written;
}

function cappedTables({ tables }: MeasuredModule): Uint8Array {
  const out = new Writer().unsigned(tables.length);
  for (const { type, first, most = MAX_TABLE_SLOTS } of tables) {
    out.byte(type).byte(HAS_MOST).unsigned(first).unsigned(Math.min(most, MAX_TABLE_SLOTS));
  }
  return out.written;
}

function globals({ sections }: MeasuredModule, additions: Additions): Uint8Array {
  const reader = readerOf(sections, Section.Global);
  const count = reader.unsigned();
  const out = new Writer().unsigned(count + 2);
  for (let index = 0; index < count; index++) {
    out.byte(readValueType(reader)).byte(reader.byte());
    copyConstant(out, reader, additions);
  }
  out.bytes([Value.I64, MUTABLE, Op.Constant64, 0, Op.End]);
  return out.bytes([Value.I32, MUTABLE, Op.Constant32]).signed(MAX_STACK_BYTES).byte(Op.End).written;
}

/** The start function becomes an export, because the host can give no fuel until it has the instance. */
function exported({ sections, exports }: MeasuredModule, additions: Additions): Uint8Array {
  const addedNames: readonly string[] = Object.values(METER_EXPORTS);
  const all: Export[] = [
    ...exports.filter(({ name }) => !addedNames.includes(name)),
    { name: METER_EXPORTS.fuel, kind: Kind.Global, index: additions.fuel },
    { name: METER_EXPORTS.memory, kind: Kind.Memory, index: 0 },
  ];
  const start = sections.get(Section.Start);
  if (start)
    all.push({ name: METER_EXPORTS.start, kind: Kind.Function, index: new Reader(start).unsigned() });
  const out = new Writer().unsigned(all.length);
  for (const { name, kind, index } of all) {
    out.name(name).indexed(kind, kind === Kind.Function ? additions.renumber(index) : index);
  }
  return out.written;
}

function elements({ sections }: MeasuredModule, additions: Additions): Uint8Array {
  const reader = readerOf(sections, Section.Element);
  const out = new Writer();
  const copyNumber = (): number => {
    const value = reader.unsigned();
    out.unsigned(value);
    return value;
  };
  for (let segments = copyNumber(); segments > 0; segments--) {
    const form = copyNumber();
    if (!(form & IS_NOT_ACTIVE)) {
      if (form & NAMES_TABLE) copyNumber();
      copyConstant(out, reader, additions);
    }
    if (form & (IS_NOT_ACTIVE | NAMES_TABLE)) {
      out.byte(form & HOLDS_EXPRESSIONS ? readValueType(reader) : reader.byte());
    }
    for (let slots = copyNumber(); slots > 0; slots--) {
      if (form & HOLDS_EXPRESSIONS) copyConstant(out, reader, additions);
      else out.unsigned(additions.renumber(reader.unsigned()));
    }
  }
  return out.written;
}

function code({ bodies }: MeasuredModule, additions: Additions): Uint8Array {
  const out = new Writer().unsigned(bodies.length + 2);
  const metered = new Writer();
  for (const body of bodies) {
    meterBody(metered.clear(), body, additions);
    out.sized(metered.written);
  }
  return out.sized(chargingBody(BYTES_PER_STEP_LOG2, additions)).sized(chargingBody(0, additions)).written;
}
