import { Op } from "../parse.js";

/** A transfer counts a byte down to 0, so it makes this many passes at most. */
export const MAX_PASSES = 255;
/** All the passes of a transfer must fit between two checks of the fuel. */
const MAX_TRANSFER_STEPS_PER_PASS = 128;
/** A longer stride lands on too few of a vector's cells to repay loading it. */
const MAX_SCAN_STRIDE = 4;

/** A loop that only adds to cells around a counter, such as `[->+++<]`. It is compiled as a multiplication. */
export interface Transfer {
  readonly kind: "transfer";
  /** The number of passes is the counter times this factor, modulo 256. */
  readonly passFactor: number;
  readonly stepsPerPass: number;
  readonly additions: ReadonlyMap<number, number>;
}

export function isArithmetic(op: Op): boolean {
  return op === Op.Increment || op === Op.Decrement || op === Op.Right || op === Op.Left;
}

export function readTransfer(body: Uint8Array): Transfer | undefined {
  const stepsPerPass = body.length + 1;
  const additions = stepsPerPass > MAX_TRANSFER_STEPS_PER_PASS ? undefined : readAdditions(body);
  const change = additions?.get(0) ?? 0;
  // A counter that changes by an even amount may never reach 0.
  if (additions === undefined || change % 2 === 0) return undefined;
  additions.delete(0);
  let passFactor = 1;
  while (((1 + passFactor * change) & 0xff) !== 0) passFactor += 2;
  return { kind: "transfer", passFactor, stepsPerPass, additions };
}

/** Whether a body is compiled without branches, because it has no input or output, and no loops but transfers. */
export function isStraight(body: Uint8Array): boolean {
  return body.every((op, index) =>
    op === Op.Open
      ? readTransfer(body.subarray(index + 1, body.indexOf(Op.Close, index))) !== undefined
      : op !== Op.Write && op !== Op.Read,
  );
}

/** Whether a loop leaves the cell that it tests unchanged, and so never ends once entered. `[>+<]` is one. */
export function isEndless(body: Uint8Array): boolean {
  const additions = readAdditions(body);
  return additions !== undefined && (additions.get(0) ?? 0) === 0;
}

/** Returns how far each pass goes in a loop that only moves the head: -2 for `[<<]`. */
export function readScanStride(body: Uint8Array): number | undefined {
  const [op] = body;
  if (
    (op !== Op.Right && op !== Op.Left) ||
    body.length > MAX_SCAN_STRIDE ||
    body.some((other) => other !== op)
  )
    return undefined;
  return op === Op.Right ? body.length : -body.length;
}

/** Returns what a body adds at each distance from the head, if it only adds and moves and ends where it began. */
function readAdditions(body: Uint8Array): Map<number, number> | undefined {
  const additions = new Map<number, number>();
  let offset = 0;
  for (const op of body) {
    if (!isArithmetic(op)) return undefined;
    if (op === Op.Right || op === Op.Left) offset += op === Op.Right ? 1 : -1;
    else additions.set(offset, (additions.get(offset) ?? 0) + (op === Op.Increment ? 1 : -1));
  }
  return offset === 0 ? additions : undefined;
}
