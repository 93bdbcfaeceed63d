import { appendDigit, type Int } from "../kit/integers.js";
import { countBytesBefore, isDigit } from "../kit/read-integer.js";
import type { Pointer } from "./pointer.js";
import { Request, type World } from "./world.js";

const MAX_CELL = 2n ** 63n - 1n;
const [LINE_FEED, CARRIAGE_RETURN, ZERO] = [0x0a, 0x0d, 0x30];

export function readByte(pointer: Pointer, world: World): void {
  const { input } = world.host;
  if (!input.isByteReady()) {
    world.request = Request.WaitForInput;
    return;
  }
  const byte = input.readByte();
  if (byte === undefined) pointer.reflect();
  else pointer.stack.push(byte);
}

/** Skips to a digit, and reads digits for as long as the number fits a cell. A line ending after them is dropped. */
export function readNumber(pointer: Pointer, world: World): void {
  const { input, meter } = world.host;
  const start = countBytesBefore(input, isDigit);
  let end = start;
  let number: Int = 0;
  for (let byte = input.peekByte(end); isDigit(byte); byte = input.peekByte(++end)) {
    const longer = appendDigit(number, byte - ZERO);
    if (longer > MAX_CELL) break;
    number = longer;
  }
  const lineFeedAhead = input.peekByte(end) === CARRIAGE_RETURN ? end + 1 : end;
  if (!input.isByteReady(lineFeedAhead)) {
    world.request = Request.WaitForInput;
    return;
  }
  input.skipBytes(input.peekByte(lineFeedAhead) === LINE_FEED ? lineFeedAhead + 1 : end);
  meter.work(end);
  if (end === start) pointer.reflect();
  else pointer.stack.push(number);
}
