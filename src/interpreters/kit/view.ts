/** A view is made for every move in the debugger, so its size must not grow with the program's state. */
export const MAX_PANEL_CELLS = 256;

/** One value of a machine's state: a variable, a tape cell, a stack entry. */
export interface Cell {
  /** Names the same place from one step to the next, which is how a change is noticed. */
  readonly key: string;
  /** Shown beside the value, where its position in the panel does not say enough. */
  readonly label?: string;
  /** Already shortened, and quoted if it is text. */
  readonly value: string;
  /** The cell that the machine points at: the tape's head, the top of a stack. */
  readonly isCurrent?: boolean;
}

export interface Panel {
  readonly title: string;
  /** `rows` gives each cell a line; `strip` puts short ones side by side. */
  readonly layout: "rows" | "strip";
  /** At most `MAX_PANEL_CELLS`: those that the last step can have changed, and their neighbours. */
  readonly cells: readonly Cell[];
  readonly omittedBefore?: number;
  readonly omittedAfter?: number;
}

/** Lines of a program, as it now stands. */
export interface Listing {
  /** The number, counted as in a `Location`, of the first of `lines`. */
  readonly firstLine: number;
  /** The column at which each of `lines` begins, if not the first: a line can be millions of characters long. */
  readonly firstColumn?: number;
  readonly lines: readonly string[];
}

/** What a machine shows of itself, in terms that belong to no language. */
export interface View {
  /** For a program that rewrites itself: the part around the next step. Without it, the source is shown. */
  readonly listing?: Listing;
  /** The number by which programs refer to their first line, where that is not 1. */
  readonly firstLineLabel?: number;
  readonly panels: readonly Panel[];
}
