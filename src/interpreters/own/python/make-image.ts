// Runs `guest/boot.py` in the sandbox, and gives the memory that it leaves. Only the build calls this.
import type { EngineInterpreter } from "../interpreter.js";
import { Guest } from "../sandbox/guest.js";
import { compile } from "../wasm/metered.js";
import { type WasmMemory, webAssembly } from "../wasm/web-assembly.js";
import { LANDMARKS_ADDRESS } from "./cpython.js";
import { compilePython, WORD_BYTES } from "./image.js";

/** The folder is not there in a run, which is how a traceback tells these files from an interpreter's. */
const FOLDER = ".engine";
/** A fixed hash seed gives sets the same order, and so a run the same steps, every time. */
const ENVIRONMENT = { PYTHONHASHSEED: "0", PYTHONUTF8: "1", PYTHONDONTWRITEBYTECODE: "1" };
const LIMITS = { maxSteps: 2 ** 40, maxMemoryBytes: 2 ** 28, maxOutputBytes: 2 ** 20 };

export function makeImage(cpython: Uint8Array, guestFiles: ReadonlyMap<string, Uint8Array>): Uint8Array {
  const files = new Map([...guestFiles].map(([name, bytes]) => [`${FOLDER}/${name}`, bytes]));
  const entry = `/${FOLDER}/boot.py`;
  const interpreter: EngineInterpreter = {
    kind: "engine",
    engine: "python",
    files,
    entry,
    arguments: [],
    programPath: `${FOLDER}/nothing`,
  };
  const nothing = new Uint8Array();
  const guest = new Guest({ interpreter, program: nothing, seed: 0, limits: LIMITS }, () => ({
    kind: "stop",
  }));
  const go = { kind: "go", lastStep: LIMITS.maxSteps, newInput: nothing, hasInputEnded: true } as const;
  const { output, errors } = guest.runToEnd(go, () => {
    const { memory, exports } = guest.instantiate(compilePython(), {
      args: ["python", entry],
      env: ENVIRONMENT,
    });
    const original = new (webAssembly().Instance)(compile(cpython), { wasi_snapshot_preview1: guest.wasi });
    new Uint8Array(memory.buffer).set(new Uint8Array((original.exports.memory as WasmMemory).buffer));
    (exports._start as () => void)();
  });
  const landmarks = new TextDecoder().decode(output).match(/\d+/g);
  if (landmarks === null) throw new Error(`Python did not start.\n${new TextDecoder().decode(errors)}`);
  const view = new DataView(guest.buffer);
  for (const [index, value] of landmarks.entries())
    view.setUint32(LANDMARKS_ADDRESS + index * WORD_BYTES, Number(value), true);
  return new Uint8Array(guest.buffer);
}
