import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesOfSource, sourceOfBytes, withoutRawBytes } from "../../src/interpreters/kit/source-bytes.js";

const EDGE_BYTES = fc.constantFrom(
  0,
  10,
  13,
  0x7f,
  0x80,
  0x8f,
  0x90,
  0x9f,
  0xa0,
  0xbb,
  0xbd,
  0xbf,
  0xc1,
  0xc2,
  0xe0,
  0xed,
  0xef,
  0xf0,
  0xf4,
  0xf5,
);
const BYTES = fc.oneof(
  fc.uint8Array(),
  fc.array(EDGE_BYTES).map((bytes) => Uint8Array.from(bytes)),
);

test("any bytes come back from a source exactly, and can be shown", () => {
  fc.assert(
    fc.property(BYTES, (bytes) => {
      const source = sourceOfBytes(bytes);
      expect([...bytesOfSource(source)]).toEqual([...bytes]);
      expect(withoutRawBytes(source).isWellFormed()).toBe(true);
    }),
    { numRuns: 5000 },
  );
});

test("a source that is text is just its text", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), (rest) => {
      const text = `\ufeff\ufffd💀${rest}`;
      expect(sourceOfBytes(Buffer.from(text))).toBe(text);
      expect(Buffer.from(bytesOfSource(text))).toEqual(Buffer.from(text));
    }),
  );
});
