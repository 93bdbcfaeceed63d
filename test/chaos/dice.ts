import { Random } from "../../src/interpreters/host/random.js";

/** Makes seeded choices. Each user and the fault plan have their own dice, so that timing changes no choice. */
export function diceFor(seed, stream) {
  const random = new Random((seed + 0x9e3779b1 * stream) % 2 ** 32);
  const between = (min, max) => random.between(min, max);
  return {
    between,
    pick: (items) => items[between(0, items.length - 1)],
    shuffle: (items) =>
      items
        .map((item) => [between(0, 2 ** 30), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item),
  };
}
