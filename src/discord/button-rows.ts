import { type APIButtonComponent, ComponentType } from "discord.js";
import type { Draft } from "./draft.js";

/** A phone that is 390 pixels wide has room for about this many characters of labels in a row, with their padding. */
const ROW_COLUMNS = 36;
const PADDING_COLUMNS = 5;

type Rows = Pick<Draft, "buttons" | "moreRows">;

/** Buttons that a phone would wrap are split into even rows, so that none is left alone on the last. */
export function inRows(buttons: readonly APIButtonComponent[]): Rows {
  if (fitsPhone(buttons)) return { buttons };
  for (let rowCount = 2; ; rowCount++) {
    const startOf = (row: number): number => Math.floor((row * buttons.length) / rowCount);
    const rows = Array.from({ length: rowCount }, (_, row) => buttons.slice(startOf(row), startOf(row + 1)));
    if (rows.every(fitsPhone)) return { buttons: rows[0], moreRows: rows.slice(1) };
  }
}

export function buttonsOf({ buttons = [], moreRows = [] }: Rows): APIButtonComponent[] {
  return [...buttons, ...moreRows.flat()].filter((each) => each.type === ComponentType.Button);
}

/** Replaces all of a draft's buttons. Its selects stay, below them. */
export function withButtons(draft: Draft, all: readonly APIButtonComponent[]): Draft {
  const { buttons, moreRows = [] } = inRows(all);
  const selects = draft.moreRows?.filter(([first]) => first?.type !== ComponentType.Button) ?? [];
  return { ...draft, buttons, moreRows: [...moreRows, ...selects] };
}

function fitsPhone(row: readonly APIButtonComponent[]): boolean {
  const labels = row.map((each) => ("label" in each ? each.label : "")).join("");
  return row.length <= 1 || labels.length + PADDING_COLUMNS * row.length <= ROW_COLUMNS;
}
