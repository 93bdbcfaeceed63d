// The build loads the library into QuickJS once, and saves the memory. A run starts from that image.
import type { Sandbox } from "../sandbox/engine.js";
import type { WasmModule } from "../wasm/web-assembly.js";
import { HOST_GLOBAL } from "./bridge.js";
import { GuestThrew } from "./quickjs.js";
import { Session } from "./session.js";

export const MODULE_FILE = "javascript.wasm";
export const IMAGE_FILE = "javascript.image";

/** The module's own stack lies below this address, and is empty between calls. */
export const IMAGE_ADDRESS: number = 2 ** 20;

/** A stack trace leaves out the files whose names start like this. */
const LIBRARY_PATH = "node:library";
const STRIP_SOURCE = 1 << 4;

function startEngine(module: WasmModule, sandbox: Sandbox): Session {
  const session = new Session(module, sandbox, { args: [] });
  session.vm.exports._initialize();
  session.vm.exports.qjs_init();
  return session;
}

/** Compiling has an instance of its own, so that the image holds none of the parser's leavings. */
export function compileLibrary(module: WasmModule, sandbox: Sandbox, source: string): Uint8Array {
  const session = startEngine(module, sandbox);
  const { vm } = session;
  return session.crashIfThrown(() => {
    const [path] = vm.copyIn(LIBRARY_PATH);
    const address = vm.exports.qjs_compile(...vm.copyIn(source), path, 0, STRIP_SOURCE, vm.scratch);
    if (address === 0) throw new GuestThrew();
    return vm.bytesAt(address, vm.wordAt(vm.scratch)).slice();
  });
}

export function makeImage(module: WasmModule, sandbox: Sandbox, bytecode: Uint8Array): Uint8Array {
  const session = startEngine(module, sandbox);
  const { vm } = session;
  const { exports } = vm;
  const link = vm.withCopy("link", (name, length) => exports.qjs_new_host_function(name, length, 1));
  vm.withCopy(HOST_GLOBAL, (name) => exports.qjs_set_prop_string(exports.qjs_get_global(), name, link));
  session.crashIfThrown(() => vm.check(vm.withCopy(bytecode, exports.qjs_eval_bytecode)));
  while (exports.qjs_is_job_pending()) exports.qjs_execute_pending_job();
  exports.qjs_set_module_loader(1);
  exports.qjs_set_promise_rejection_handler(1);
  exports.qjs_run_gc();
  return vm.bytesAt(IMAGE_ADDRESS).slice();
}
