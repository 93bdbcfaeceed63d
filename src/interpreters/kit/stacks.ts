import { type Fault, runtimeFault } from "./fault.js";
import { counted } from "./text.js";
import type { Panel } from "./view.js";

/** More than a message has room for, yet few enough to describe at every move when each is huge. */
const SHOWN_ENTRIES = 32;

/** The top of a stack. Entries are numbered from the bottom, so that a push or a pop renames none. */
export function stackPanel(
  title: string,
  length: number,
  show: (index: number) => string,
  layout: Panel["layout"] = "strip",
): Panel {
  const omittedBefore = Math.max(0, length - SHOWN_ENTRIES);
  const cells = Array.from({ length: length - omittedBefore }, (_, offset) => {
    const index = omittedBefore + offset;
    return { key: String(index), value: show(index), isCurrent: index === length - 1 };
  });
  return { title, layout, cells, omittedBefore };
}

export function underflow(neededCount: number, length: number): Fault {
  const found = length === 0 ? "is empty" : `has only ${length.toLocaleString("en-US")}`;
  return runtimeFault(`This needs ${counted(neededCount, "value")}, but the stack ${found}.`);
}
