/** Bytes to search for, in time that is linear whatever they and the text are (Knuth, Morris and Pratt). */
export class Pattern {
  /** For each prefix, the length of the longest shorter prefix that it ends with. */
  private readonly borders: Int32Array;

  constructor(readonly bytes: Uint8Array) {
    this.borders = new Int32Array(bytes.length + 1);
    for (let length = 1; length < bytes.length; length++) {
      this.borders[length + 1] = this.extend(this.borders[length] ?? 0, bytes[length]);
    }
  }

  /** Where it first occurs from `start` on, or -1. */
  findIn(text: Uint8Array, start: number): number {
    const { length } = this.bytes;
    const first = this.bytes[0];
    let index = start;
    for (let matched = 0; matched < length; index++) {
      while (matched === 0 && index < text.length && text[index] !== first) index++;
      if (index === text.length) return -1;
      matched = this.extend(matched, text[index]);
    }
    return index - length;
  }

  private extend(matchedLength: number, byte: number | undefined): number {
    const { bytes, borders } = this;
    let length = matchedLength;
    while (length > 0 && bytes[length] !== byte) length = borders[length] ?? 0;
    return bytes[length] === byte ? length + 1 : 0;
  }
}
