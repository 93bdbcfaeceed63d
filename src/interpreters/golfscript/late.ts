// Text that the program has made keeps its literals and its unknown names as text, which is read when they run.
import { detach } from "../kit/text.js";
import { Action } from "./actions.js";
import type { Heap } from "./heap.js";
import { literalOf } from "./tokens.js";
import { type Code, codesOf, Kind, type Sequence, type Value } from "./values.js";
import type { Variables } from "./variables.js";

function tokenAt({ text, starts }: Code, position: number, heap: Heap): string {
  const token = text.slice(starts[position], starts[position + 1]);
  heap.meter.work(token.length);
  return token;
}

/** Gives nothing for a token that has no value. */
export function lateValue(code: Code, position: number, variables: Variables, heap: Heap): Value | undefined {
  const token = tokenAt(code, position, heap);
  const slot = variables.find(token);
  if (slot !== undefined && variables.actions[slot] !== Action.Nothing) return variables.values[slot];
  const literal = literalOf(token);
  if (literal === undefined) return undefined;
  return Array.isArray(literal) ? heap.make(Kind.String, literal) : heap.integer(literal);
}

export function lateBlock(code: Code, position: number, isClosed: boolean, heap: Heap): Sequence {
  return heap.make(Kind.Block, codesOf(tokenAt(code, position, heap).slice(1, isClosed ? -1 : undefined)));
}

/** The name may be kept for good, so it is a copy that keeps no text alive. */
export function lateName(code: Code, position: number, heap: Heap): string {
  return detach(tokenAt(code, position, heap));
}
