import fc from "fast-check";
import { expect, test } from "vitest";
import { Meter } from "../../src/interpreters/host/meter.js";
import { Grid, MAX_GAP_CELLS, NEAR_CELLS, SPACE } from "../../src/interpreters/kit/grid.js";

const coordinate = fc.oneof(
  fc.integer({ min: -2, max: 3 }),
  fc.integer({ min: NEAR_CELLS - 2, max: NEAR_CELLS + 2 * MAX_GAP_CELLS }),
  fc.constantFrom(2 ** 25 - 1, 2 ** 25, 1 - 2 ** 25, -(2 ** 25), 2n ** 62n),
);
const write = fc.tuple(coordinate, coordinate, fc.constantFrom(SPACE, 0, 65, -1, 2 ** 40, 2n ** 60n));
const newGrid = () => new Grid([[66, SPACE]], new Meter(2 ** 25));

test("a grid holds what was last written, wherever it keeps the cell, and after a restore too", () => {
  fc.assert(
    fc.property(fc.array(write, { maxLength: 60, size: "max" }), (writes) => {
      const grid = newGrid();
      const expected = new Map([["0,0", 66]]);
      for (const [x, y, value] of writes) {
        grid.set(x, y, value);
        expected.set(`${x},${y}`, value);
      }
      const restored = newGrid();
      restored.restore(structuredClone(grid.snapshot()));
      expect(writes.map(([x, y]) => restored.get(x, y))).toEqual(
        writes.map(([x, y]) => expected.get(`${x},${y}`)),
      );
      const visited = [];
      restored.visit((x, y, value) => visited.push(`${x},${y}=${value}`));
      const filled = [...expected].filter(([, value]) => value !== SPACE).map((entry) => entry.join("="));
      expect(visited.sort()).toEqual(filled.sort());
    }),
    { seed: 1, numRuns: 200 },
  );
});
