// Without optimisation, a C compiler keeps every variable in memory. This moves those that it can into locals.
import { Op, Value } from "../../wasm/format.js";
import { itemAt, type Outline } from "../../wasm/outline.js";
import { type Frame, findFrames } from "./frames.js";
import { constant, get, type Instruction, operandsOf, type Routine, set } from "./routine.js";

const { I32, I64, F32, F64 } = Value;
const EXTEND_8 = 0xc0;
const EXTEND_16 = 0xc1;

/** What each load and store moves. A signed load names the instruction that extends its sign. */
const MOVES: Readonly<Record<number, readonly [type: Value, bytes: number, extend?: number]>> = {
  [Op.Load32]: [I32, 4],
  [Op.Load32 + 1]: [I64, 8],
  [Op.Load32 + 2]: [F32, 4],
  [Op.Load32 + 3]: [F64, 8],
  [Op.Load32 + 4]: [I32, 1, EXTEND_8],
  [Op.Load32 + 5]: [I32, 1],
  [Op.Load32 + 6]: [I32, 2, EXTEND_16],
  [Op.Load32 + 7]: [I32, 2],
  [Op.Store32]: [I32, 4],
  [Op.Store32 + 1]: [I64, 8],
  [Op.Store32 + 2]: [F32, 4],
  [Op.Store32 + 3]: [F64, 8],
  [Op.Store32 + 4]: [I32, 1],
  [Op.Store32 + 5]: [I32, 2],
};
/** The others move a part of a 64-bit integer. They have no type here, so their variables stay in memory. */
const OTHER_MOVE = [undefined, 4] as const;

interface Access {
  readonly index: number;
  readonly addressIndex: number;
  readonly isStore: boolean;
  readonly type: Value | undefined;
  readonly start: number;
  readonly end: number;
  readonly extend: number | undefined;
}

/** Says how far the variable whose address escapes at this offset may reach. */
export type Reach = (offset: number) => number;

/**
 * Nothing says where a variable ends, so one escaped address keeps its whole frame in memory. Only `reach` can lift
 * that, for the function's first frame.
 */
export function promote(routine: Routine, module: Outline, reach?: Reach): Routine {
  const { code } = routine;
  const changes = new Map<number, readonly Instruction[]>();
  for (const [place, frame] of findFrames(routine, module).entries()) {
    if (frame.escapes.length > 0 && (reach === undefined || place > 0)) continue;
    const variables = variablesOf(frame, code);
    const isReached = ({ start, end }: Access): boolean =>
      frame.escapes.some((offset) => offset < end && start < offset + (reach?.(offset) ?? 0));
    const isShared = frame.escapes.length > 0 || frame.argumentLists.length > 0;
    const isForCallee = (accesses: Access[]): boolean => isShared && accesses.every(({ isStore }) => isStore);
    const movable = variables.filter(
      (each) => fitsOneLocal(each) && !each.some(isReached) && !isForCallee(each),
    );
    const isEmptied = !isShared && movable.length === variables.length;
    for (const accesses of movable) {
      if (!isEmptied && accesses.some(({ addressIndex }) => code[addressIndex]?.local === undefined))
        continue;
      const { type = I32, start } = itemAt(accesses, 0);
      const local = { type };
      for (const access of accesses) {
        changes.set(access.index, access.isStore ? [set(local)] : [get(local), ...narrow(access, start)]);
        const address = itemAt(code, access.addressIndex);
        changes.set(access.addressIndex, address.op === Op.TeeLocal ? [{ ...address, op: Op.SetLocal }] : []);
      }
    }
    if (isEmptied) for (const index of frame.upkeep) changes.set(index, []);
  }
  return { ...routine, code: code.flatMap((instruction, index) => changes.get(index) ?? instruction) };
}

/** Groups the accesses that overlap. In each group, the lowest and then the widest comes first. */
export function variablesOf(frame: Frame, code: readonly Instruction[]): Access[][] {
  const accesses = frame.accesses.map((access): Access => {
    const instruction = itemAt(code, access.index);
    const [type, bytes, extend] = MOVES[instruction.op] ?? OTHER_MOVE;
    const operands = operandsOf(instruction);
    operands.skipNumber();
    const start = operands.unsigned();
    return { ...access, isStore: instruction.op >= Op.Store32, type, start, end: start + bytes, extend };
  });
  const variables: Access[][] = [];
  let end = 0;
  for (const access of accesses.sort((a, b) => a.start - b.start || b.end - a.end)) {
    if (access.start >= end) variables.push([]);
    variables.at(-1)?.push(access);
    end = Math.max(end, access.end);
  }
  return variables;
}

/** Every store must write the whole variable. A load may read a part of a 32-bit one. */
function fitsOneLocal(accesses: readonly Access[]): boolean {
  const whole = itemAt(accesses, 0);
  return accesses.every(({ type, start, end, isStore }) => {
    if (type === undefined || type !== whole.type || end > whole.end) return false;
    return !isStore || (start === whole.start && end === whole.end);
  });
}

function narrow({ start, end, extend }: Access, variableStart: number): Instruction[] {
  if (end - start >= 4) return [];
  const shift =
    start === variableStart ? [] : [constant(8 * (start - variableStart)), { op: Op.ShiftRight32 }];
  const cut = extend ? [{ op: extend }] : [constant(2 ** (8 * (end - start)) - 1), { op: Op.And32 }];
  return [...shift, ...cut];
}
