import { drawStill } from "../pictures/still.js";
import type { OutgrownResult } from "../queue/slice-budget.js";
import { computeMove, type MoveRequest, type MoveResult } from "./compute-move.js";

/** Computes a slice of a move, and draws the scene that it arrives at. Drawing is bounded, so nothing times it. */
export function computeAndDrawMove(request: MoveRequest): MoveResult | OutgrownResult {
  const result = computeMove(request);
  if (result.kind !== "computed" || result.frame === undefined || result.scene === undefined) return result;
  const { bytes, ...words } = drawStill(result.scene);
  return {
    ...result,
    frame: { ...result.frame, picture: words },
    scene: undefined,
    picture: bytes,
    hasLoadedMuch: true,
  };
}
