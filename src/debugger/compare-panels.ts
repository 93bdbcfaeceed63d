import type { Cell, Panel } from "../interpreters/kit/view.js";

export interface ComparedCell extends Cell {
  readonly isChanged?: boolean;
  /** The cell's earlier value. A changed cell that has none is new. */
  readonly was?: string | undefined;
}

export interface ComparedPanel extends Panel {
  readonly cells: readonly ComparedCell[];
  /** What the step took away, such as the entries that it popped. */
  readonly removed: readonly Cell[];
}

/** Marks what one step changed. Without earlier panels, nothing is marked. */
export function comparePanels(
  earlier: readonly Panel[] | undefined,
  panels: readonly Panel[],
): ComparedPanel[] {
  return panels.map((panel) => {
    if (earlier === undefined) return { ...panel, removed: [] };
    return comparePanel(earlier.find(({ title }) => title === panel.title) ?? { ...panel, cells: [] }, panel);
  });
}

function comparePanel(before: Panel, after: Panel): ComparedPanel {
  const oldValues = new Map(before.cells.map(({ key, value }) => [key, value]));
  const keys = new Set(after.cells.map(({ key }) => key));
  const gone = before.cells.filter(({ key }) => !keys.has(key));
  // A panel may be a window on something larger, such as a tape. Cells then also come and go as the window slides.
  const omits = [before, after].some((panel) => panel.omittedBefore || panel.omittedAfter);
  const hasSlid =
    gone.length > 0 && keys.size > 0 && (gone[0] === before.cells[0] || before.cells.length === keys.size);
  const isWindow = omits || hasSlid;
  const cells = after.cells.map((cell) => {
    const was = oldValues.get(cell.key);
    const isChanged =
      was === undefined ? !isWindow || (omits && cell.isCurrent === true) : was !== cell.value;
    return isChanged ? { ...cell, isChanged, was } : cell;
  });
  if (!isWindow) return { ...after, cells, removed: gone };
  const lostCount = sizeOf(before) - sizeOf(after);
  const wasPopped = omits && lostCount > 0 && !before.omittedAfter && !after.omittedAfter;
  return { ...after, cells, removed: wasPopped ? gone.slice(-lostCount) : [] };
}

function sizeOf({ cells, omittedBefore = 0, omittedAfter = 0 }: Panel): number {
  return omittedBefore + cells.length + omittedAfter;
}
