// The host's side of `bridge.ts`. These calls convert values, work the engine, or pass on to the sandbox's WASI.
import { Crash, type Sandbox } from "../sandbox/engine.js";
import { Price } from "../wasi/prices.js";
import type { HostCalls } from "./bridge.js";
import { GuestThrew, type Handle, type QuickJs } from "./quickjs.js";

/** A call that gives no handle gives the guest `undefined`. */
export type HostCall = (...values: Handle[]) => Handle | undefined;

const [SCRIPT, MODULE] = [0, 1];
/** A message and a traceback are read in chat, where more than this would be cut anyway. */
const MAX_MESSAGE_BYTES = 500;
const MAX_TRACEBACK_BYTES = 4000;
/** This holds a call's name, and the digits of a 64-bit number. */
export const MAX_WORD_BYTES = 32;

function ownCalls(vm: QuickJs, sandbox: Sandbox): Record<keyof HostCalls, HostCall> {
  const { exports } = vm;

  function evaluate(source: Handle, path: Handle, flags: number): Handle {
    return vm.check(
      vm.withUtf8(path, (name) =>
        vm.withUtf8(source, (text, length) => exports.qjs_eval(text, length, name, flags)),
      ),
    );
  }

  return {
    link: (name) => vm.withUtf8(name, (address, length) => exports.qjs_new_host_function(address, length, 0)),
    addressOf: (bytes) => exports.qjs_new_number(vm.placeOf(bytes)[0]),
    encodeUtf8: (text) => vm.withUtf8(text, exports.qjs_new_uint8_array),
    decodeUtf8(bytes) {
      const [address, length] = vm.placeOf(bytes);
      sandbox.charge(Price.Call + length * Price.CopiedByte);
      return vm.newString(vm.textAt(address, length));
    },
    print(fd, text) {
      const stream = exports.qjs_get_float64(fd) === 1 ? 1 : 2;
      vm.withUtf8(text, (address, length) => {
        sandbox.charge(Price.Call + length * Price.CopiedByte);
        sandbox.write(stream, vm.bytesAt(address, length));
      });
      return undefined;
    },
    evaluateScript: (source, path) => evaluate(source, path, SCRIPT),
    evaluateModule: (source, path) => evaluate(source, path, MODULE),
    runJobs() {
      while (exports.qjs_is_job_pending()) if (exports.qjs_execute_pending_job() < 0) throw new GuestThrew();
      return undefined;
    },
    promiseState: (promise) => exports.qjs_new_number(exports.qjs_promise_state(promise)),
    promiseResult: (promise) => exports.qjs_promise_result(promise),
    classOf: (value) => exports.qjs_get_class_name(value),
    crash(message, traceback) {
      throw new Crash(vm.textOf(message, MAX_MESSAGE_BYTES), vm.textOf(traceback, MAX_TRACEBACK_BYTES));
    },
  };
}

function wasiCall(vm: QuickJs, call: (...values: never[]) => unknown): HostCall {
  const { exports } = vm;
  function convert(value: Handle): number | bigint {
    if (exports.qjs_is_number(value)) return exports.qjs_get_float64(value) | 0;
    if (exports.qjs_is_big_int(value)) return BigInt.asIntN(64, BigInt(vm.textOf(value, MAX_WORD_BYTES)));
    return vm.placeOf(value)[0];
  }
  return (...values) => exports.qjs_new_number(Number(Reflect.apply(call, undefined, values.map(convert))));
}

export function hostCallsOf(vm: QuickJs, sandbox: Sandbox): ReadonlyMap<string, HostCall> {
  return new Map([
    ...Object.entries(sandbox.wasi).map(([name, call]) => [name, wasiCall(vm, call)] as const),
    ...Object.entries(ownCalls(vm, sandbox)),
  ]);
}
