// The exports of quickjs-wasi that the engine uses. The package's own wrapper is asynchronous, and brings its own WASI
// calls and the real clock, so it is left out.
import type { MeteredInstance } from "../wasm/metered.js";
import type { WasmGlobal } from "../wasm/web-assembly.js";

/** The address of a value in the guest's memory. Whoever is given one must free it or hand it on. */
export type Handle = number;

/** Some bytes in the guest's memory. */
type Place = readonly [address: number, length: number];

interface Exports {
  readonly __stack_pointer: WasmGlobal<number>;
  _initialize(): void;
  wasm_malloc(sizeBytes: number): number;
  wasm_free(address: number): void;
  JS_UpdateStackTop(runtime: number): void;
  qjs_init(): number;
  qjs_run_gc(): void;
  qjs_get_runtime_ptr(): number;
  qjs_set_max_stack_size(sizeBytes: number): void;
  qjs_set_module_loader(isOn: number): void;
  qjs_set_promise_rejection_handler(isOn: number): void;
  qjs_eval(source: number, length: number, path: number, flags: number): Handle;
  qjs_compile(
    source: number,
    length: number,
    path: number,
    flags: number,
    strip: number,
    size: number,
  ): number;
  qjs_eval_bytecode(address: number, length: number): Handle;
  qjs_call(callee: Handle, self: Handle, count: number, values: number): Handle;
  qjs_is_job_pending(): number;
  qjs_execute_pending_job(): number;
  qjs_promise_state(promise: Handle): number;
  qjs_promise_result(promise: Handle): Handle;
  qjs_get_global(): Handle;
  qjs_get_undefined(): Handle;
  qjs_get_true(): Handle;
  qjs_get_false(): Handle;
  qjs_get_exception(): Handle;
  qjs_get_prop_string(object: Handle, name: number): Handle;
  qjs_set_prop_string(object: Handle, name: number, value: Handle): number;
  qjs_new_number(value: number): Handle;
  qjs_new_string(address: number, length: number): Handle;
  qjs_new_uint8_array(address: number, length: number): Handle;
  qjs_new_host_function(name: number, length: number, parameterCount: number): Handle;
  qjs_is_exception(value: Handle): number;
  qjs_is_number(value: Handle): number;
  qjs_is_big_int(value: Handle): number;
  qjs_get_class_name(value: Handle): Handle;
  qjs_get_float64(value: Handle): number;
  qjs_get_string_len(value: Handle, length: number): number;
  qjs_get_typed_array_buffer(value: Handle, offset: number, length: number, itemBytes: number): Handle;
  qjs_get_array_buffer(value: Handle, length: number): number;
  qjs_free_cstring(address: number): void;
  qjs_free_value(value: Handle): void;
}

const WORD_BYTES = 4;
/** This is enough for the results of any export, and for the arguments of any of the guest's calls. */
const SCRATCH_WORDS = 3;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** An exception is pending in the guest, so the host's call gives up and lets the guest see it. */
export class GuestThrew extends Error {}

/**
 * An address from the guest is only ever used on the guest's own memory, so a wrong one harms only the guest. Nothing
 * is freed in a `finally`, because a run is ended by throwing through the guest, which must then not be called again.
 */
export class QuickJs {
  readonly exports: Exports;
  private scratchAddress = 0;

  constructor(private readonly instance: MeteredInstance) {
    this.exports = instance.exports as unknown as Exports;
  }

  /** The view is good until the guest next runs. */
  bytesAt(address: number, length: number = Number.POSITIVE_INFINITY): Uint8Array {
    return new Uint8Array(this.instance.memory.buffer).subarray(address >>> 0, (address >>> 0) + length);
  }

  wordAt(address: number): number {
    return new DataView(this.instance.memory.buffer).getUint32(address >>> 0, true);
  }

  setWord(address: number, value: number): void {
    new DataView(this.instance.memory.buffer).setUint32(address >>> 0, value, true);
  }

  /** Without a length, the text ends at a zero. */
  textAt(address: number, length: number = this.bytesAt(address).indexOf(0)): string {
    return decoder.decode(this.bytesAt(address, Math.max(0, length)));
  }

  get scratch(): number {
    this.scratchAddress ||= this.exports.wasm_malloc(SCRATCH_WORDS * WORD_BYTES);
    return this.scratchAddress;
  }

  /** Copies bytes or text into the guest, with a zero after them. The guest or the caller must free the copy. */
  copyIn(data: string | Uint8Array): Place {
    const bytes = typeof data === "string" ? encoder.encode(data) : data;
    const address = this.exports.wasm_malloc(bytes.length + 1);
    const copy = this.bytesAt(address, bytes.length + 1);
    copy.set(bytes);
    copy[bytes.length] = 0;
    return [address, bytes.length];
  }

  withCopy<Result>(data: string | Uint8Array, use: (...place: Place) => Result): Result {
    const [address, length] = this.copyIn(data);
    const result = use(address, length);
    this.exports.wasm_free(address);
    return result;
  }

  /** Lends the UTF-8 of a value's text, which ends in a zero. */
  withUtf8<Result>(value: Handle, use: (...place: Place) => Result): Result {
    const address = this.exports.qjs_get_string_len(value, this.scratch);
    if (address === 0) throw new GuestThrew();
    const result = use(address, this.wordAt(this.scratch));
    this.exports.qjs_free_cstring(address);
    return result;
  }

  textOf(value: Handle, maxBytes: number): string {
    return this.withUtf8(value, (address, length) => this.textAt(address, Math.min(length, maxBytes)));
  }

  newString(text: string): Handle {
    return this.withCopy(text, this.exports.qjs_new_string);
  }

  placeOf(typedArray: Handle): Place {
    const { exports, scratch } = this;
    const [offsetAt, lengthAt, unusedAt] = [scratch, scratch + WORD_BYTES, scratch + 2 * WORD_BYTES];
    const buffer = this.check(exports.qjs_get_typed_array_buffer(typedArray, offsetAt, lengthAt, unusedAt));
    const address = exports.qjs_get_array_buffer(buffer, unusedAt);
    exports.qjs_free_value(buffer);
    return [address + this.wordAt(offsetAt), this.wordAt(lengthAt)];
  }

  handlesAt(address: number, count: number): Handle[] {
    return Array.from({ length: count }, (_, index) => this.wordAt(address + index * WORD_BYTES));
  }

  property(object: Handle, name: string): Handle {
    return this.withCopy(name, (address) => this.exports.qjs_get_prop_string(object, address));
  }

  /** Calls an object's method, and frees the arguments. */
  invoke(object: Handle, name: string, values: readonly Handle[]): Handle {
    const { exports, scratch } = this;
    const method = this.property(object, name);
    for (const [index, value] of values.entries()) this.setWord(scratch + index * WORD_BYTES, value);
    const result = exports.qjs_call(method, object, values.length, scratch);
    for (const value of [method, ...values]) exports.qjs_free_value(value);
    return this.check(result);
  }

  check(result: Handle): Handle {
    if (!this.exports.qjs_is_exception(result)) return result;
    this.exports.qjs_free_value(result);
    throw new GuestThrew();
  }
}
