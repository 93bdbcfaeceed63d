import fc from "fast-check";
import { expect, test } from "vitest";
import { isWhole, layOut, STAGE_WIDTH, stageHeightOf, windowOn } from "../../src/pictures/layout.js";
import { COLOURS, FULL_COVERAGE, Palette, UNCHANGED } from "../../src/pictures/palette.js";
import { maskOf } from "../../src/pictures/shapes.js";
import { MARGIN } from "../../src/pictures/stage.js";
import { drawStill, stillScene } from "../../src/pictures/still.js";
import { pngPicture } from "../support/pictures.js";

const area = (width, height, left = 0, top = 0) => ({ left, top, width, height });
const square = (left, top, size) => [
  { x: left, y: top },
  { x: left + size, y: top },
  { x: left + size, y: top + size },
  { x: left, y: top + size },
];

const colours = (width, height, marker, colourAt) => ({
  shape: "square",
  area: area(width, height),
  markers: [marker],
  tileAt: (x, y) => ({ colour: colourAt(x, y) }),
});

const hexagon = (radius, marker, character = ".") => ({
  shape: "hexagon",
  area: area(2 * radius + 1, 2 * radius + 1, -radius, -radius),
  markers: [marker],
  tileAt: (x, y) =>
    Math.abs(x + y) <= radius && Math.abs(x) <= radius ? { character, role: "flow" } : undefined,
});

const still = (plane, hasFailed = false) => drawStill(stillScene(plane, [], hasFailed));

test("a mask covers whole pixels fully, edges in part, and leaves a hole that winds the other way", () => {
  expect([...maskOf([square(0.5, 0, 2)]).coverage]).toEqual([4, 8, 4, 4, 8, 4]);
  const ring = maskOf([square(0, 0, 3), square(1, 1, 1).reverse()]);
  expect([...ring.coverage].map((coverage) => coverage / FULL_COVERAGE)).toEqual([1, 1, 1, 1, 0, 1, 1, 1, 1]);
});

test("the palette holds Piet's colours exactly, and no colour gets the ink that means unchanged", () => {
  const palette = new Palette();
  const levels = [0, 0xc0, 0xff];
  for (const colour of levels.flatMap((r) =>
    levels.flatMap((g) => levels.map((b) => (r << 16) | (g << 8) | b)),
  ))
    expect(palette.colours[palette.inkOf(colour)]).toBe(colour);
  expect(palette.inkOf(palette.colours[UNCHANGED])).not.toBe(UNCHANGED);
});

test.each([
  ["character", 80, 25, true],
  ["character", 81, 25, false],
  ["colour", 213, 160, true],
  ["colour", 213, 161, false],
  ["hexagon", 33, 33, true],
  ["hexagon", 35, 35, false],
])("a %s program of %i by %i is shown whole: %s", (kind, width, height, expected) => {
  expect(isWhole(layOut(kind, area(width, height)))).toBe(expected);
});

test("any program gets a bounded stage, whose window holds the pointer", () => {
  const size = fc.oneof(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 2 ** 40 }));
  const kinds = fc.constantFrom("character", "colour");
  fc.assert(
    fc.property(kinds, size, size, fc.nat(), fc.nat(), (kind, width, height, x, y) => {
      const layout = layOut(kind, area(width, height, -5, 7));
      expect(layout.columns * layout.tileWidth).toBeLessThanOrEqual(STAGE_WIDTH);
      expect(stageHeightOf(layout)).toBeLessThanOrEqual(480);
      const point = { x: (x % width) - 5, y: (y % height) + 7 };
      const window = windowOn(layout, point, windowOn(layout, { x: 0, y: 9 }));
      expect(point.x >= window.left && point.x < window.left + window.width).toBe(true);
      expect(point.y >= window.top && point.y < window.top + window.height).toBe(true);
    }),
  );
});

test("a window stands still until the pointer nears its edge", () => {
  const layout = layOut("character", area(1000, 1));
  const window = windowOn(layout, { x: 500, y: 0 });
  expect(windowOn(layout, { x: 514, y: 0 }, window)).toEqual(window);
  expect(windowOn(layout, { x: 515, y: 0 }, window).left).toBe(window.left + 15);
});

test("colours are drawn as they are, with the pointer on its tile", () => {
  const { bytes, description, shownText } = still(
    colours(3, 2, { x: 2, y: 1, dx: 0, dy: -1 }, (x) => [0xff0000, 0xc0c0ff, 0x00c000][x]),
  );
  const picture = pngPicture(bytes);
  expect([0, 1, 2].map((x) => picture.colourAt(MARGIN + 64 * x + 32, MARGIN + 5))).toEqual([
    0xff0000, 0xc0c0ff, 0x00c000,
  ]);
  const { x, y } = picture.middleOf(COLOURS.pointer);
  expect([x, y].map((pixels) => Math.floor((pixels - MARGIN) / 64))).toEqual([2, 1]);
  expect(description).toBe(
    "The program, as a grid of 3 by 2 coloured squares. The pointer is on the colour #00c000 in row 2, cell 3, heading up.",
  );
  expect(shownText).toBe("");
});

test("a hexagon has empty corners, counts cells from its own edge, and shows a failure in red", () => {
  const plane = hexagon(2, { x: -2, y: 2, dx: 1, dy: -1 }, "@");
  const { bytes, description, shownText } = still(plane, true);
  const picture = pngPicture(bytes);
  expect(picture.colourAt(MARGIN + 20, MARGIN + 30)).toBe(COLOURS.page);
  const { x, y } = picture.middleOf(COLOURS.failed);
  expect([x / picture.width, y / picture.height].map((part) => part.toFixed(1))).toEqual(["0.3", "0.8"]);
  expect(description).toBe(
    "The program, as a hexagon with 3 cells on each side. The pointer is on “@” in row 5, cell 1, heading up and right.",
  );
  expect(shownText).toBe("@@@\n@@@@\n@@@@@\n@@@@\n@@@");
});

test.each([
  ["picture", colours(2000, 2000, { x: 1999, y: 1003, dx: 1, dy: 0 }, (x, y) => ((x ^ y) & 1) * 0xff)],
  ["hexagon", hexagon(500, { x: 0, y: -500, dx: 1, dy: 0 }, "😀")],
])("a huge %s is read only around the pointer", (_name, plane) => {
  let readCount = 0;
  const { bytes, description } = still({ ...plane, tileAt: (x, y) => ++readCount && plane.tileAt(x, y) });
  expect(readCount).toBeLessThan(5000);
  expect(pngPicture(bytes).middleOf(COLOURS.pointer)).toBeDefined();
  expect(description).toContain("the part around the pointer");
});

test.each([
  [1, 1],
  [-1, 1],
  [1, -1],
  [-1, -1],
])("an arrow that heads %i, %i reaches past its tile's corner", (dx, dy) => {
  const area = { left: 0, top: 0, width: 3, height: 3 };
  const markers = [{ x: 1, y: 1, dx, dy }];
  const tileAt = () => ({ character: " ", role: "inert" });
  const picture = pngPicture(still({ shape: "square", area, markers, tileAt }).bytes);
  const reach = (picture.width - 2 * MARGIN) / 6 + 2;
  expect(picture.colourAt(picture.width / 2 + dx * reach, picture.height / 2 + dy * reach)).toBe(
    COLOURS.pointer,
  );
});
