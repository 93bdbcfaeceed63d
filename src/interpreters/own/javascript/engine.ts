// Runs an interpreter that was written for Node, on QuickJS with the library in `guest/`.
import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { builtFile } from "../sandbox/built-file.js";
import type { EngineDriver } from "../sandbox/engine.js";
import { PAGE_BYTES } from "../wasm/limits.js";
import { compile } from "../wasm/metered.js";
import { IMAGE_ADDRESS, IMAGE_FILE, MODULE_FILE } from "./image.js";
import { Session } from "./session.js";

/** Node allows about 11,000 nested calls, and this gives as many. The module's own stack has room for 2,000. */
const STACK_BYTES = 3 * 2 ** 20;
/** QuickJS checks its stack only at some calls, and needs room to throw. */
const STACK_MARGIN_BYTES = 2 ** 18;

function loadImage({ memory, vm }: Session, path: string, sizeBytes: number): void {
  memory.grow((IMAGE_ADDRESS + sizeBytes - memory.buffer.byteLength) / PAGE_BYTES);
  const fd = openSync(path, "r");
  try {
    readSync(fd, vm.bytesAt(IMAGE_ADDRESS));
  } finally {
    closeSync(fd);
  }
}

function moveStack({ vm: { exports } }: Session): void {
  exports.__stack_pointer.value = exports.wasm_malloc(STACK_BYTES) + STACK_BYTES;
  exports.JS_UpdateStackTop(exports.qjs_get_runtime_ptr());
  exports.qjs_set_max_stack_size(STACK_BYTES - STACK_MARGIN_BYTES);
}

export const driver: EngineDriver = {
  compile: () => compile(readFileSync(builtFile(`engines/${MODULE_FILE}`))),

  run(module, interpreter, sandbox) {
    const image = builtFile(`engines/${IMAGE_FILE}`);
    const imageBytes = statSync(image).size;
    const session = new Session(module, sandbox, {
      args: [interpreter.entry, ...interpreter.arguments],
      ownBytes: IMAGE_ADDRESS + imageBytes + STACK_BYTES + PAGE_BYTES,
    });
    loadImage(session, image, imageBytes);
    moveStack(session);
    session.crashIfThrown(() => session.callGuest("main"));
  },
};
