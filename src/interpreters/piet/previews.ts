import { MAX_VIA_POINTS } from "../kit/plane.js";
import type { Op } from "./colours.js";
import type { Moves, Stance } from "./moves.js";

/** An animation looks at fewer long slides than this, since learning each one uses up its playing time. */
const MAX_KEPT_PREVIEWS = 1024;

/** What the next move will do. */
export interface Preview {
  /** There is no command if the pointer is trapped. */
  readonly op: Op | undefined;
  /** The first codels at which the move leaves its block, turns or ends. */
  readonly corners: readonly number[];
}

/** Remembers previews, because one slide can cross millions of codels and an animation looks at thousands of steps. */
export class Previews {
  private readonly kept = new Map<Stance, Preview>();

  constructor(private readonly moves: Moves) {}

  of(stance: Stance): Preview {
    const known = this.kept.get(stance);
    if (known !== undefined) return known;
    const corners: number[] = [];
    const move = this.moves.find(stance, (corner) => {
      if (corner !== corners.at(-1) && corners.length <= MAX_VIA_POINTS) corners.push(corner);
    });
    const preview = { op: move?.op, corners };
    if (this.kept.size === MAX_KEPT_PREVIEWS) this.kept.clear();
    this.kept.set(stance, preview);
    return preview;
  }
}
