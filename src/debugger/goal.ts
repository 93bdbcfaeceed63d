/** Why a move stops somewhere other than where it was sent. */
export type Shortfall = "ended" | "out_of_time";

/** This goal is the state after a number of steps. */
export interface StepGoal {
  readonly kind: "step";
  readonly step: number;
  readonly shortfall?: Shortfall | undefined;
  /** Stop was pressed, so a later step will do if the machine has already got there. */
  readonly isStop?: boolean;
}

/** This goal is just before the next step at a place. With no column, entering the line or looping within it counts. */
export interface PlaceGoal {
  readonly kind: "place";
  readonly afterStep: number;
  readonly line: number;
  readonly column?: number | undefined;
}

/** This goal is just after the next step that writes output. */
export interface OutputGoal {
  readonly kind: "output";
  readonly afterStep: number;
  /** The step that writes is known to be close, so the search now takes one step at a time. */
  readonly isNear?: boolean;
}

/** A goal says where a move is going, and is stored as JSON. A search becomes a `StepGoal` once it finds its step. */
export type Goal = StepGoal | PlaceGoal | OutputGoal;

/** Every program ends, or reaches its step limit, before this step. */
export const END: StepGoal = { kind: "step", step: Number.MAX_SAFE_INTEGER };

/** Gives the last step from which a move can start. To show what step 90 changed, a move must start by step 89. */
export function latestStart(goal: Goal): number {
  return goal.kind === "step" ? Math.max(0, goal.step - 1) : goal.afterStep;
}
