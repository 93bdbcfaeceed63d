import type { Tier } from "../../machine.js";

/**
 * The warm-up is how long a machine stays in the plain tier before it prepares the fast one. The tiers `fast` and
 * `plain` force it to nothing and to for ever. For `auto` this returns `undefined`, so the language's own applies.
 */
export function forcedWarmUp(tier: Tier = "auto"): number | undefined {
  return { auto: undefined, plain: Number.POSITIVE_INFINITY, fast: 0 }[tier];
}
