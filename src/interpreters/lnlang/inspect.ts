import type { Int } from "../kit/integers.js";
import { type Panel, panelAround, showValue, type View } from "../kit/view.js";
import type { Cell, Instruction } from "./link.js";

interface Inspected {
  readonly cells: readonly Cell[];
  readonly lastStored: number;
  readonly sum: Int;
  readonly callers: readonly Instruction[];
  readonly callerSums: readonly Int[];
}

export function inspect({ cells, lastStored, sum, callers, callerSums }: Inspected): View {
  const stored = cells.filter(({ hasLine }) => hasLine).sort((a, b) => a.number - b.number);
  const focus = stored.findIndex(({ number }) => number === lastStored);
  const values = panelAround("Values", "strip", stored, focus, ({ number, value }) => ({
    key: String(number),
    label: String(number),
    value: showValue(value),
  }));
  const line: Panel = {
    title: "This line",
    layout: "rows",
    cells: [{ key: "sum", label: "sum", value: showValue(sum) }],
  };
  const calls = panelAround("Calls", "rows", callers, callers.length - 1, (caller, depth) => ({
    key: String(depth),
    isCurrent: depth === callers.length - 1,
    value: `${caller.line.cell.number} call(${caller.call.args[0]}), sum ${showValue(callerSums[depth] ?? 0)}`,
  }));
  return { panels: callers.length > 0 ? [values, line, calls] : [values, line] };
}
