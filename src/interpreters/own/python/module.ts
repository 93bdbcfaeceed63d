// Makes the module that every Python run shares. Only the build calls this.
import { Kind, MAGIC, Section, VERSION } from "../wasm/format.js";
import { meterModule } from "../wasm/meter.js";
import { readerOf, readOutline } from "../wasm/outline.js";
import { Writer } from "../wasm/writer.js";
import { STACK_POINTER_EXPORT, TABLE_EXPORT } from "./cpython.js";
import { optimiseCode } from "./optimise/optimise.js";

/** The module has no data, because a run's memory comes from the image. */
export function makeModule(cpython: Uint8Array): Uint8Array {
  const outline = readOutline(cpython);
  const reader = readerOf(outline.sections, Section.Export);
  const exported = new Writer().unsigned(reader.unsigned() + 2).bytes(reader.rest());
  exported.name(TABLE_EXPORT).indexed(Kind.Table, 0).name(STACK_POINTER_EXPORT).indexed(Kind.Global, 0);

  const sections = new Map(outline.sections);
  sections
    .set(Section.Export, exported.written)
    .set(Section.Code, optimiseCode(outline))
    .delete(Section.Data);
  const out = new Writer().bytes(MAGIC).bytes(VERSION);
  for (const [id, contents] of sections) out.byte(id).sized(contents);
  return meterModule(out.written);
}
