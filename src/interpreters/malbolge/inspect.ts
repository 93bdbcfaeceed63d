import type { Panel, View } from "../kit/view.js";
import { CELL_COUNT, isPrintable, nameAt } from "./words.js";

/** Memory is shown in pages, so that it stands still while a register moves through one. */
const PAGE_CELLS = 16;

export interface Registers {
  readonly a: number;
  readonly c: number;
  readonly d: number;
}

export function inspect(cells: Uint16Array, { a, c, d }: Registers): View {
  const showWord = (word: number): string => `${word.toString(3).padStart(10, "0")} = ${word}`;
  const showCode = (value: number, address: number): string =>
    isPrintable(value) ? (nameAt(address, value) ?? "nop") : String(value);
  const rows = [
    { key: "a", label: "A", value: showWord(a) },
    { key: "[d]", label: "[D]", value: showWord(cells[d] ?? 0) },
  ];
  return {
    panels: [
      { title: "Trits", layout: "rows", cells: rows },
      panelAt("Code at C", cells, c, showCode),
      panelAt("Data at D", cells, d, String),
    ],
  };
}

function panelAt(
  title: string,
  memory: Uint16Array,
  pointer: number,
  show: (value: number, address: number) => string,
): Panel {
  const start = Math.max(0, pointer - (pointer % PAGE_CELLS) - 1);
  const cells = Array.from(memory.subarray(start, start + PAGE_CELLS + 1), (value, offset) => {
    const address = start + offset;
    return {
      key: String(address),
      label: String(address),
      value: show(value, address),
      isCurrent: address === pointer,
    };
  });
  return {
    title,
    layout: "strip",
    cells,
    omittedBefore: start,
    omittedAfter: CELL_COUNT - start - cells.length,
  };
}
