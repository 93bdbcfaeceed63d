import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Execution } from "../../src/interpreters/execution.js";
import { Meter, Outgrown } from "../../src/interpreters/host/meter.js";
import { bytesOfSource, sourceOfBytes } from "../../src/interpreters/kit/source-bytes.js";
import { LETTERS } from "../../src/interpreters/piet/colours.js";
import { piet } from "../../src/interpreters/piet/index.js";
import { BLOCK_BYTES, CODEL_BYTES, FREE_BYTES, loadProgram } from "../../src/interpreters/piet/program.js";
import { execute } from "../support/execute.js";
import { gif, PIET_PROGRAMS, paintingOf, png, pngChunk, pngOfChunks } from "../support/piet-pictures.js";

afterEach(() => vi.restoreAllMocks());

/** Paintings of every size that treats an interlacing pass differently, in which no two neighbours are alike. */
function paintingsIn(letters) {
  return [1, 2, 3, 4, 5, 9].flatMap((height) =>
    [1, 2, 5, 11].map((width) =>
      Array.from({ length: height }, (_, y) =>
        Array.from({ length: width }, (_, x) => letters[(x + 3 * y + (y >> 2)) % letters.length]).join(""),
      ),
    ),
  );
}

const failureOf = (source, options) => {
  const { status, error } = execute(piet, source, { maxSteps: 10, ...options });
  return `${status}: ${error?.message} ${error?.hint}`;
};
const latin1 = (text) => sourceOfBytes(Buffer.from(text, "latin1"));
const zeros = (count) => deflateSync(Buffer.alloc(count));
/** A black picture with one bit for each pixel. */
const black = (width, height) =>
  pngOfChunks({ width, height, kind: "grey", depth: 1 }, [
    pngChunk("IDAT", zeros(height * (1 + Math.ceil(width / 8)))),
  ]);

describe.each([false, true])("with interlacing %s", (isInterlaced) => {
  test.each([
    ...[1, 2, 4, 8, 16].map((depth) => ["grey", depth, ".#"]),
    ...[1, 2, 4, 8].map((depth) => ["indexed", depth, LETTERS.slice(0, 2 ** depth)]),
    ...[8, 16].flatMap((depth) => [
      ["greyAlpha", depth, ".#"],
      ["rgb", depth, LETTERS],
      ["rgba", depth, LETTERS],
    ]),
  ])("a %s PNG of %i bits is read exactly", (kind, depth, letters) => {
    for (const rows of paintingsIn(letters))
      expect(paintingOf(png(rows, { kind, depth, isInterlaced }))).toEqual(rows);
  });

  test.each([false, true])("the first frame of a GIF is read exactly (local palette: %s)", (isLocal) => {
    for (const rows of paintingsIn(LETTERS))
      expect(paintingOf(gif(rows, { isInterlaced, isLocal }))).toEqual(rows);
  });
});

test.each([
  ["version 87a", (bytes) => bytes.splice(4, 1, "7".charCodeAt(0))],
  ["a screen smaller than its frame", (bytes) => bytes.splice(6, 4, 1, 0, 1, 0)],
  ["a huge screen", (bytes) => bytes.splice(6, 4, 255, 255, 255, 255)],
])("a GIF with %s is read", (_, edit) => {
  expect(paintingOf(gif(["RGB", "#.r"], { edit }))).toEqual(["RGB", "#.r"]);
});

test("a large GIF fills its table of codes and starts it again", () => {
  const rows = fc.sample(fc.string({ unit: fc.constantFrom(...LETTERS), minLength: 150, maxLength: 150 }), {
    numRuns: 99,
    seed: 1,
  });
  expect(paintingOf(gif(rows))).toEqual(rows);
});

test.each([
  ...["grey", "greyAlpha", "rgb", "rgba", "indexed"].map((kind) => [
    `${kind} PNG`,
    png([".#"], { kind, clear: 0 }),
  ]),
  ["GIF", gif([".#"], { clear: 0 })],
])("a transparent pixel of a %s keeps its stored colour, with a warning", (_, source) => {
  expect(paintingOf(source)).toEqual([".#"]);
  expect(execute(piet, source).warnings).toMatchObject([
    { message: expect.stringContaining("is black here"), column: 2 },
  ]);
});

test("other colours are white, and a near miss gets a warning", () => {
  const withColour = (rgb) => png(["R?"], { colours: { "?": rgb }, side: 3 });
  expect([0xff8000, 0xc80002].map((rgb) => paintingOf(withColour(rgb)))).toEqual([["R."], ["R."]]);
  expect(execute(piet, withColour(0xff8000)).warnings).toEqual([]);
  expect(execute(piet, withColour(0xc80002)).warnings).toMatchObject([
    { hint: "Did you mean dark red, which is #C00000?", line: 1, column: 2 },
  ]);
});

test.each([
  ["\xff\xd8\xff\xe0", "a JPEG, whose compression changes colours"],
  ["RIFF\n\0\0\0WEBPVP8 ", "a WebP, whose compression usually changes colours"],
  ["\0\0\0\x18ftypheic", "a HEIC"],
  ["BM\x36\0\0\0\0\0\0\0", "a BMP, and a Piet program must be a PNG or a GIF. Convert it"],
  ["P3\n1 1\n", "PPM"],
  ["\xef\xbf\xbdPNG\r\n", "saved as text"],
  ["push 1", "it cannot be typed"],
  ["", "is a picture"],
  ["GIF89a", "has no frame"],
  ["\x89PNG\r\n\x1a\n", "has no header"],
])("%j is refused with its reason", (head, reason) => {
  expect(failureOf(latin1(head))).toMatch(new RegExp(`^syntax_error: .*${reason}`));
});

describe("inflating is bounded", () => {
  const bomb = zeros(2 ** 24);

  test("by the pixel limit, at its edge", () => {
    expect(execute(piet, black(2048, 2048)).status).toBe("ok");
    expect(failureOf(black(2049, 2048))).toContain("memory_limit: This picture is 2049 by 2048");
    expect(failureOf(pngOfChunks({ width: 2 ** 32 - 1, height: 2 ** 32 - 1 }, []))).toContain("the limit is");
    const edit = (bytes, descriptor) => bytes.splice(descriptor + 5, 4, 255, 255, 255, 255);
    expect(failureOf(gif(["R"], { edit }))).toContain("65535 by 65535");
  });

  test("by the memory limit, before any pixel is read", () => {
    expect(failureOf(pngOfChunks({ width: 2048, height: 2048, kind: "rgba", depth: 16 }, []))).toContain(
      "more memory",
    );
  });

  test("by the header", () => {
    expect(failureOf(pngOfChunks({ width: 1, height: 1 }, [pngChunk("IDAT", bomb)]))).toContain(
      "more pixels than",
    );
    const edit = (bytes, descriptor) => bytes.splice(descriptor + 5, 4, 1, 0, 1, 0);
    expect(failureOf(gif(["R"], { side: 100, edit }))).toContain("more pixels than");
  });

  test.each(["zTXt", "iCCP", "iTXt"])("and a %s chunk is never inflated", (type) => {
    expect(paintingOf(png(["RG"], { chunks: [pngChunk(type, "name\0\0this is not deflate")] }))).toEqual([
      "RG",
    ]);
  });

  test("and a GIF code that is used before it is defined is refused", () => {
    // These codes are 4 (clear), 6, 6 and 6, of three bits each. Followed blindly, 6 would be its own prefix.
    const edit = (bytes, descriptor) =>
      bytes.splice(descriptor + 10, bytes.length, 2, 2, 0xb4, 0x0d, 0, 0x3b);
    expect(failureOf(gif(["RRRRRR"], { edit }))).toContain("cannot be unpacked");
  });
});

test("a file with any byte changed or cut off runs or is refused, in silence", () => {
  const log = vi.spyOn(console, "log");
  const statuses = new Set();
  fc.assert(
    fc.property(PIET_PROGRAMS, fc.nat(), fc.option(fc.nat(255)), (source, at, byte) => {
      const bytes = bytesOfSource(source);
      const index = at % bytes.length;
      const damaged = byte === null ? bytes.subarray(0, index) : bytes.with(index, byte);
      statuses.add(execute(piet, sourceOfBytes(damaged), { maxSteps: 50 }).status);
    }),
    { seed: 1, numRuns: 500 },
  );
  expect([...statuses]).toEqual(expect.arrayContaining(["ok", "syntax_error"]));
  expect(log).not.toHaveBeenCalled();
});

describe("a picture's memory", () => {
  const checkers = png(Array.from({ length: 60 }, (_, y) => (y % 2 ? "RG" : "GR").repeat(30)));
  const bytes = 3600 * (CODEL_BYTES + BLOCK_BYTES) - FREE_BYTES;

  test("is metered alike, whether or not the thread has kept it", () => {
    const statusAt = (maxMemoryBytes) => execute(piet, checkers, { maxSteps: 0, maxMemoryBytes }).status;
    expect([bytes - 1, bytes, bytes - 1].map(statusAt)).toEqual([
      "memory_limit",
      "step_limit",
      "memory_limit",
    ]);
  });

  test("can outgrow a lane", () => {
    const limits = { maxSteps: 0, maxOutputBytes: 0, maxMemoryBytes: bytes, maxHeldBytes: bytes - 1 };
    expect(() => new Execution(piet, checkers, 0, limits)).toThrow(Outgrown);
  });

  test("is kept for the next slice, until other pictures crowd it out", () => {
    const load = (source) => loadProgram(source, new Meter(2 ** 25));
    const first = load(checkers);
    expect(load(checkers)).toBe(first);
    for (let width = 1; width <= 16; width++) load(black(width, 1));
    expect(load(checkers)).not.toBe(first);
  });
});
