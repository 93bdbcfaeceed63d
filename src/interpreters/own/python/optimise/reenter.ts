// V8 first compiles a function quickly and badly, and uses its better code only from the next call on. CPython runs a
// whole program in one call of its main loop. So that loop is made to call itself afresh now and then.
import { Op, Value } from "../../wasm/format.js";
import { itemAt } from "../../wasm/outline.js";
import { Writer } from "../../wasm/writer.js";
import { HANDOVER_ADDRESS } from "../cpython.js";
import { findLiveness } from "./liveness.js";
import { at, constant, end, get, type Instruction, open, opensBlock, type Routine, set } from "./routine.js";

/** This many bytecodes take about a millisecond. */
const TURNS_PER_CALL = 50_000;
/** The live locals cross the call in memory. */
const HANDOVER_BYTES_EACH = 8;

/** The function's first parameter must never be zero, because zero now means that it is going on with its loop. */
export function reenterAtLargestSwitch(routine: Routine, functionIndex: number): Routine {
  const { code, parameters } = routine;
  const path = pathToSwitchLoop(code);
  const loopIndex = itemAt(path, path.length - 1);
  const live = findLiveness(routine).atTarget(itemAt(code, loopIndex));
  const move = (firstOp: Op, place: number, type: Value): Instruction => ({
    op: firstOp + Value.I32 - type,
    operands: at(HANDOVER_ADDRESS + HANDOVER_BYTES_EACH * place),
  });
  const [isGoingOn, turnsLeft] = [{ type: Value.I32 }, { type: Value.I32 }];
  const [whenGoingOn, whenDue] = [open(Op.If), open(Op.If)];

  const start = [
    ...[constant(TURNS_PER_CALL), set(turnsLeft)],
    ...[get(itemAt(parameters, 0)), { op: Op.IsZero32 }, set(isGoingOn), get(isGoingOn), whenGoingOn],
    ...live.flatMap((local, place) => [constant(0), move(Op.Load32, place, local.type), set(local)]),
    end(whenGoingOn),
  ];
  const wayIn = path.slice(1).flatMap((blockIndex, depth) => {
    const before = code.slice(itemAt(path, depth) + 1, blockIndex);
    const skip = open(Op.Block);
    const skipped = [skip, get(isGoingOn), { op: Op.BranchIf, targets: [skip] }, ...before, end(skip)];
    const arrival = blockIndex === loopIndex ? [constant(0), set(isGoingOn)] : [];
    return [...(before.length > 0 ? skipped : []), ...arrival, itemAt(code, blockIndex)];
  });
  const eachTurn = [
    ...[get(turnsLeft), constant(1), { op: Op.Subtract32 }, set(turnsLeft)],
    ...[get(turnsLeft), { op: Op.IsZero32 }, whenDue],
    ...live.flatMap((local, place) => [constant(0), get(local), move(Op.Store32, place, local.type)]),
    ...parameters.map(() => constant(0)),
    { op: Op.TailCall, operands: new Writer().unsigned(functionIndex).written },
    end(whenDue),
  ];
  return {
    ...routine,
    code: [itemAt(code, 0), ...start, ...wayIn, ...eachTurn, ...code.slice(loopIndex + 1)],
  };
}

/** Gives the indexes of the blocks from the outermost down to the innermost loop around the largest `switch`. */
function pathToSwitchLoop(code: readonly Instruction[]): number[] {
  const opened: number[] = [];
  let largest = { cases: 0, path: opened };
  code.forEach((instruction, index) => {
    if (opensBlock(instruction)) opened.push(index);
    if (instruction.op === Op.End) opened.pop();
    const cases = instruction.targets?.length ?? 0;
    if (cases > largest.cases) largest = { cases, path: [...opened] };
  });
  return largest.path.slice(0, largest.path.findLastIndex((index) => code[index]?.op === Op.Loop) + 1);
}
