// Copies small functions into their callers. CPython has hundreds, such as `Py_TYPE`, that it calls all the time.
import { Op } from "../../wasm/format.js";
import { findLiveness } from "./liveness.js";
import { type Instruction, type Local, opensBlock, operandsOf, type Routine, set } from "./routine.js";

/** With more, the module grows faster than it gains speed. Uses of locals are not counted, as V8 makes them free. */
const MAX_INSTRUCTIONS = 28;

/** A function that counts on its locals starting at zero cannot be copied into a loop. */
export function isWorthInlining(routine: Routine): boolean {
  const { code, parameters } = routine;
  return (
    code.filter(({ local }) => local === undefined).length <= MAX_INSTRUCTIONS &&
    code.every(({ op }) => op !== Op.Loop) &&
    findLiveness(routine).atStart.every((local) => parameters.includes(local))
  );
}

/** `small` gives the function with a number, if it is to be copied. */
export function inline(caller: Routine, small: (functionIndex: number) => Routine | undefined): Routine {
  const code = caller.code.flatMap((instruction) => {
    const callee = instruction.op === Op.Call ? small(operandsOf(instruction).unsigned()) : undefined;
    return callee === undefined ? instruction : copyOf(callee);
  });
  return { ...caller, code };
}

function copyOf({ parameters, code }: Routine): Instruction[] {
  const [ownLocal, ownBlock] = [copier<Local>(), copier<Instruction>()];
  const isLeftEarly = code.slice(0, -1).some(({ targets }) => targets?.some((block) => block === code[0]));
  const body = (isLeftEarly ? code : code.slice(1, -1)).map((instruction) => {
    const { op, local, targets } = instruction;
    if (local !== undefined) return { op, local: ownLocal(local) };
    if (targets !== undefined) return { op, targets: targets.map(ownBlock) };
    return opensBlock(instruction) ? ownBlock(instruction) : instruction;
  });
  return [...parameters.toReversed().map((parameter) => set(ownLocal(parameter))), ...body];
}

/** Makes a function that always gives the same copy of the same thing. */
function copier<Thing extends object>(): (thing: Thing) => Thing {
  const copies = new Map<Thing, Thing>();
  return (thing) => {
    const copy = copies.get(thing) ?? { ...thing };
    copies.set(thing, copy);
    return copy;
  };
}
