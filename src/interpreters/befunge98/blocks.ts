import { sum } from "./cells.js";
import type { Pointer } from "./pointer.js";
import { Stack } from "./stack.js";
import type { World } from "./world.js";

/** `{` opens a stack. It saves the storage offset on the stack below, and makes the next cell the new offset. */
export function beginBlock(pointer: Pointer, { host }: World): void {
  const under = pointer.stack;
  const count = Number(under.pop());
  const top = Stack.create(host.meter);
  if (count < 0) under.pushMany(-count, () => 0);
  else top.takeBlock(under, count);
  under.push(pointer.offsetX);
  under.push(pointer.offsetY);
  pointer.offsetX = sum(pointer.x, pointer.dx);
  pointer.offsetY = sum(pointer.y, pointer.dy);
  pointer.lowerStacks.push(under);
  pointer.stack = top;
}

/** `}` closes a stack, and hands back its top values. */
export function endBlock(pointer: Pointer): void {
  const top = pointer.stack;
  const under = pointer.lowerStacks.pop();
  if (under === undefined) {
    pointer.reflect();
    return;
  }
  const count = Number(top.pop());
  pointer.stack = under;
  pointer.offsetY = under.pop();
  pointer.offsetX = under.pop();
  if (count < 0) under.drop(-count);
  else under.takeBlock(top, count);
  top.release();
}

/** `u` moves values up from the second stack, or down to it, one at a time. */
export function moveUnder(pointer: Pointer): void {
  const top = pointer.stack;
  const under = pointer.lowerStacks.at(-1);
  if (under === undefined) {
    pointer.reflect();
    return;
  }
  const count = Number(top.pop());
  if (count < 0) under.pushMany(-count, () => top.pop());
  else top.pushMany(count, () => under.pop());
}
