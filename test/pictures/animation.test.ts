import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { WANTED_GIF_BYTES } from "../../src/animations/film.js";
import { Playback } from "../../src/animations/playback.js";
import { MAX_OUTPUT_LINES, outputLines } from "../../src/animations/readout.js";
import { frameSteps, MAX_ANIMATED_STEPS, MAX_FRAMES } from "../../src/animations/schedule.js";
import { Moves } from "../../src/interpreters/piet/moves.js";
import { LANGUAGES } from "../../src/interpreters/registry.js";
import { stageHeightOf } from "../../src/pictures/layout.js";
import { COLOURS } from "../../src/pictures/palette.js";
import { MARGIN } from "../../src/pictures/stage.js";
import { examplesOf } from "../support/examples.js";
import { executeUpTo } from "../support/execute.js";
import { animate, frameCountOf, gifFrame } from "../support/pictures.js";
import { png } from "../support/piet-pictures.js";
import { PROGRAMS } from "../support/random-programs.js";

/** Gives the column and the row of the tile that has a colour. */
function tileWith(colour, { gif, plan: { layout } }, frame) {
  const picture = gifFrame(gif, frame);
  const middle = picture.middleOf(colour, MARGIN + stageHeightOf(layout));
  const left = (picture.width - layout.columns * layout.tileWidth) / 2;
  return (
    middle && [(middle.x - left) / layout.tileWidth, (middle.y - MARGIN) / layout.tileHeight].map(Math.floor)
  );
}

test.each([0, 1, 80, 81, MAX_FRAMES - 1, MAX_FRAMES, 5000, MAX_ANIMATED_STEPS])(
  "a run of %i steps opens step by step, always moves on, and ends at its last step",
  (lastStep) => {
    const steps = frameSteps(lastStep);
    expect(steps).toHaveLength(Math.min(lastStep + 1, MAX_FRAMES));
    expect(steps.slice(0, 81).every((step, frame) => step === frame)).toBe(true);
    expect(steps.every((step, frame) => frame === 0 || step > steps[frame - 1])).toBe(true);
    expect(steps.at(-1)).toBe(lastStep);
  },
);

test("the pointer travels a tile in each frame", () => {
  const animation = animate("befunge93", "1v\n@<");
  expect([0, 1, 2, 3].map((frame) => tileWith(COLOURS.pointer, animation, frame))).toEqual([
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ]);
  expect(frameCountOf(animation.gif)).toBe(5);
});

test("the stage has room for where the pointer goes, and for what the program writes nearby", () => {
  expect(animate("befunge93", "<@").plan.layout.whole).toMatchObject({ width: 80, height: 1 });
  expect(animate("befunge93", '"x"92p@').plan.layout.whole).toMatchObject({ width: 10, height: 3 });
});

test("the file is the same however it is sliced, and follows the seed and the input", () => {
  const source = "&v\n@?.@\n >1+.@";
  const whole = animate("befunge93", source, { input: "7", seed: 1 });
  const sliced = animate("befunge93", source, { input: "7", seed: 1, sliceMs: 0 });
  expect(sliced.gif.equals(whole.gif)).toBe(true);
  expect(animate("befunge93", source, { input: "8", seed: 1 }).gif.equals(whole.gif)).toBe(false);
  const endings = [2, 3, 4, 5, 6].map(
    (seed) => animate("befunge93", source, { input: "7", seed }).description,
  );
  expect(new Set(endings).size).toBeGreaterThan(1);
});

test("a program that is wider than the stage is followed, in any slices", () => {
  const source = `${"1~".repeat(45)}"!"o;`;
  const [whole, sliced] = [1e9, 0].map((sliceMs) => animate("fish", source, { sliceMs }));
  expect(sliced.sliceCount).toBeGreaterThan(1);
  expect(sliced.gif.equals(whole.gif)).toBe(true);
  expect(tileWith(COLOURS.pointer, whole)).toEqual([39, 0]);
});

test("an error ends on a red pointer, and a program that cannot load has no animation", () => {
  const animation = animate("fish", "1~~");
  expect(tileWith(COLOURS.failed, animation)).toEqual([2, 0]);
  expect(animation.description).toBe(
    "An animation of 3 steps of a ><> program. The pointer travels through a grid of 3 by 1 characters. Runtime error. There is no output.",
  );
  expect(animate("fish", "\n;")).toEqual({ kind: "not_loaded" });
});

test("an animation stops where the program waits for input, even before its first step", () => {
  expect(animate("fish", "1in;").plan).toMatchObject({ lastStep: 1, ending: { kind: "needs_input" } });
  expect(frameCountOf(animate("fish", "in;").gif)).toBe(1);
});

test("an endless run is cut, and a file that grows too fast leaves out frames", () => {
  // The fish crosses a long row of changing digits, so the window moves in most frames.
  const row = Array.from({ length: 997 }, (_, index) => `${(index * index) % 7}~`).join("");
  const { plan, gif, description } = animate("fish", Array(18).fill(row).join("\n"));
  expect(plan).toMatchObject({ lastStep: MAX_ANIMATED_STEPS, ending: { kind: "out_of_fuel" } });
  expect(frameCountOf(gif)).toBeLessThan(MAX_FRAMES);
  expect(gif.length).toBeLessThan(1.2 * WANTED_GIF_BYTES);
  expect(description).toContain("the first 1,000,000 steps");
});

test("an animation that has used up its time is given up", () => {
  expect(animate("fish", "1n;", { limits: { maxCpuMs: 0 } })).toEqual({ kind: "too_slow" });
});

test("a plan is given up once looking at its frames has taken three seconds", () => {
  const looks = vi.spyOn(Playback.prototype, "inspect");
  const elapsedMs = () => 1000 * looks.mock.calls.length;
  vi.spyOn(performance, "now").mockImplementation(elapsedMs);
  vi.spyOn(process, "cpuUsage").mockImplementation(() => ({ user: 1000 * elapsedMs(), system: 0 }));
  onTestFinished(() => vi.restoreAllMocks());
  expect(animate("fish", "123456789;")).toEqual({ kind: "too_slow" });
  expect(looks).toHaveBeenCalledTimes(4);
});

test("a Piet slide is not walked again for each step that is looked at", () => {
  const walks = vi.spyOn(Moves.prototype, "find");
  onTestFinished(() => walks.mockRestore());
  const { plan } = animate("piet", png(["R.....", "......"]), { limits: { maxSteps: 50 } });
  expect(plan.lastStep).toBe(50);
  expect(walks.mock.calls.length).toBeGreaterThan(0);
  expect(walks.mock.calls.length).toBeLessThan(plan.lastStep);
});

test("the shown text has code that was rewritten and whole words of output, in any slices", () => {
  const { shownLines } = animate("fish", '"x"00p"emussa"oooooo;', { sliceMs: 0 });
  expect(new Set(shownLines)).toEqual(
    new Set(['"x"00p"emussa"oooooo;', 'xx"00p"emussa"oooooo;', "right", "right, in a string", "assume"]),
  );
});

test("output is wrapped, shows its controls and blank lines, and keeps its end", () => {
  expect(outputLines(`a\u0007\r\n\n${"😀".repeat(48)}\n`)).toEqual(["a␇\n", "\n", "😀".repeat(47), "😀"]);
  expect(outputLines("1\n2\n3\n4\n5\n6\n7").join("")).toBe(
    "1\n2\n3\n4\n5\n6\n7".slice(1 - 2 * MAX_OUTPUT_LINES),
  );
});

describe.each(LANGUAGES.filter(({ drawn }) => drawn))("$id", (language) => {
  const { id } = language;
  const [{ source, expected }] = examplesOf(language);
  const { input = "" } = expected;

  test("has a tile under its pointer at every step, and looking changes nothing", () => {
    const execution = executeUpTo(id, source, 0, { input });
    for (let pause = execution.run(0); pause.kind === "out_of_fuel" && execution.steps < 100; ) {
      const before = execution.snapshot();
      const plane = execution.plane();
      const [{ x, y }] = plane.markers;
      expect(plane.tileAt(x, y)).toBeDefined();
      plane.tileAt(x + 999, y + 999);
      expect(execution.snapshot()).toEqual(before);
      pause = execution.run(1);
    }
    expect(execution.steps).toBeGreaterThan(3);
  });

  test("any program gives a whole GIF, unless it cannot load", () => {
    const runs = { seed: Number(process.env.TEST_SEED ?? 1), numRuns: Number(process.env.TEST_RUNS ?? 5) };
    fc.assert(
      fc.property(PROGRAMS[id], (program) => {
        const { kind, gif, plan } = animate(id, program, { input: "12\n", limits: { maxSteps: 10 } });
        if (kind !== "not_loaded") expect(frameCountOf(gif)).toBe(plan.lastStep + 1);
      }),
      runs,
    );
  });

  test("is animated up to its step limit", () => {
    const { gif, plan, description } = animate(id, source, { input, limits: { maxSteps: 3 } });
    expect(description).toContain("Step limit reached");
    expect(gifFrame(gif).middleOf(COLOURS.failed, MARGIN + stageHeightOf(plan.layout))).toBeDefined();
  });
});
