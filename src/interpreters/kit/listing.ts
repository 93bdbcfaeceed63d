import type { Panel } from "./view.js";

/** More than a message shows of a program, in both directions. */
export const LISTING_LINES = 25;
export const LISTING_COLUMNS = 120;
/** Stands for a cell of a grid whose value is no visible character. */
export const UNPRINTABLE = "·";

/** What a grid's listing cannot show of its instruction pointer. */
export function pointerPanel(dx: number, dy: number, isInString: boolean): Panel {
  const heading = dy === 0 ? (dx > 0 ? "right" : "left") : dy > 0 ? "down" : "up";
  const cells = [{ key: "heading", value: isInString ? `${heading}, in a string` : heading }];
  return { title: "Heading", layout: "strip", cells };
}
