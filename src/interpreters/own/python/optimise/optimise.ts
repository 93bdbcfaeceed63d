// The pinned CPython was compiled with `-O0`. The build does here what matters most of an optimiser's work.
import { itemAt, type Outline } from "../../wasm/outline.js";
import { Writer } from "../../wasm/writer.js";
import { CFRAME, ENTRY_FRAME_BYTES, MAIN_LOOP } from "../cpython.js";
import { inline, isWorthInlining } from "./inline.js";
import { numberLocals } from "./liveness.js";
import { promote, type Reach } from "./promote.js";
import { reenterAtLargestSwitch } from "./reenter.js";
import { decode, encode, type Routine } from "./routine.js";
import { guardStack, shrinkFrame } from "./stack.js";

const MAIN_LOOP_REACH: Reach = (offset) => (offset === CFRAME.offset ? CFRAME.bytes : ENTRY_FRAME_BYTES);

/** Gives the contents of a new code section. The functions keep their numbers and their types. */
export function optimiseCode(module: Outline): Uint8Array {
  const firstBody = module.imports.length;
  const small = new Map<number, Routine | undefined>();
  const bodies: Uint8Array[] = [];

  const optimise = (index: number): Routine | undefined => {
    if (index < firstBody || small.has(index)) return small.get(index);
    // This entry stands until the function is done, so a function that calls itself is not copied into itself.
    small.set(index, undefined);
    const { type, code } = itemAt(module.bodies, index - firstBody);
    const isMainLoop = index === MAIN_LOOP;
    const promoted = promote(decode(type, code), module, isMainLoop ? MAIN_LOOP_REACH : undefined);
    const inlined = inline(isMainLoop ? shrinkFrame(promoted, module, MAIN_LOOP_REACH) : promoted, optimise);
    const routine = guardStack(isMainLoop ? reenterAtLargestSwitch(inlined, index) : inlined);
    const { numbers, declared } = numberLocals(routine);
    bodies[index - firstBody] = encode(routine, numbers, declared);
    if (isWorthInlining(inlined)) small.set(index, inlined);
    return small.get(index);
  };
  for (let index = firstBody; index < module.functions.length; index++) optimise(index);

  const out = new Writer().unsigned(bodies.length);
  for (const body of bodies) out.sized(body);
  return out.written;
}
