import { uniformBigInt } from "pure-rand/distribution/uniformBigInt";
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus, xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import type { JumpableRandomGenerator } from "pure-rand/types/JumpableRandomGenerator";
import { fromBigint, type Int } from "../kit/integers.js";

/** The generator takes 32 bits of seed. */
export const MAX_SEED = 2 ** 32 - 1;

/** Seeded randomness. Stored runs are replayed from their seeds, so a seed's numbers must never change. */
export class Random {
  private generator: JumpableRandomGenerator;

  constructor(seed: number) {
    this.generator = xoroshiro128plus(seed | 0);
    // Without a jump, neighbouring seeds begin with neighbouring numbers.
    this.generator.jump();
  }

  /** Returns an integer from `low` to `high`, both included. */
  between(low: Int, high: Int): Int {
    if (typeof low === "number" && typeof high === "number") return uniformInt(this.generator, low, high) + 0;
    return fromBigint(uniformBigInt(this.generator, BigInt(low), BigInt(high)));
  }

  snapshot(): readonly number[] {
    return this.generator.getState();
  }

  restore(state: readonly number[]): void {
    this.generator = xoroshiro128plusFromState(state);
  }
}
