/** Why a move stops somewhere other than where it was sent. */
export type Shortfall = "ended" | "out_of_time";

/** The state after this many steps. */
export interface StepGoal {
  readonly kind: "step";
  readonly step: number;
  readonly shortfall?: Shortfall | undefined;
}

/** Just before the next step there. A line alone is met by entering it, or by jumping back within it. */
export interface PlaceGoal {
  readonly kind: "place";
  readonly afterStep: number;
  readonly line: number;
  readonly column?: number | undefined;
}

/** Just after the next step that writes. */
export interface OutputGoal {
  readonly kind: "output";
  readonly afterStep: number;
  /** That step is known to be close, so steps are now taken one at a time. */
  readonly isNear?: boolean;
}

/** Where a move is going. A search turns into a `StepGoal` once it knows its step. Stored as JSON. */
export type Goal = StepGoal | PlaceGoal | OutputGoal;

/** Every program ends, or reaches its step limit, before this. */
export const END: StepGoal = { kind: "step", step: Number.MAX_SAFE_INTEGER };

/** The last step from which a move can set out. Showing what a step changed takes the state before it. */
export function latestStart(goal: Goal): number {
  return goal.kind === "step" ? Math.max(0, goal.step - 1) : goal.afterStep;
}
