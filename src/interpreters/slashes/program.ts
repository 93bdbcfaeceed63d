/** Bytes to search for. The search (Knuth, Morris and Pratt) takes linear time for any pattern and any text. */
export class Pattern {
  /** Holds, for each prefix of the pattern, the length of the longest shorter prefix that it ends with. */
  private readonly borders: Int32Array;

  constructor(readonly bytes: Uint8Array) {
    this.borders = new Int32Array(bytes.length + 1);
    for (let length = 1; length < bytes.length; length++) {
      this.borders[length + 1] = this.extend(this.borders[length] ?? 0, bytes[length]);
    }
  }

  /** Returns the index of the first match from `start` on, or -1. */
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

/** Up to this many bytes, a loop copies faster than a built-in method does. */
const SHORT_COPY_BYTES = 32;

export interface ProgramState {
  readonly searched: Uint8Array;
  readonly unsearched: Uint8Array;
}

/**
 * What is left to run, as UTF-8, with a gap where the next replacement goes. No match starts before the gap,
 * so a replacement costs its own length and the distance to the next match, however long the program is.
 * Between substitutions the gap is at the start.
 */
export class Program {
  private searchedLength = 0;
  /** Where the gap ends. */
  private start = 0;

  constructor(private bytes: Uint8Array) {}

  get length(): number {
    return this.searchedLength + this.bytes.length - this.start;
  }

  /** Returns the byte that lies `ahead` places after the gap. */
  peek(ahead: number): number | undefined {
    const index = this.start + ahead;
    return index < this.bytes.length ? this.bytes[index] : undefined;
  }

  skip(count: number): void {
    this.start += count;
  }

  head(maxBytes: number): Uint8Array {
    const searched = this.bytes.subarray(0, Math.min(maxBytes, this.searchedLength));
    const rest = this.bytes.subarray(this.start, this.start + maxBytes - searched.length);
    return Uint8Array.from([...searched, ...rest]);
  }

  /** Moves the gap to the next match, or back to the start if there is none. Returns the bytes searched. */
  seek(pattern: Pattern): { readonly isFound: boolean; readonly searchedBytes: number } {
    const match = pattern.findIn(this.bytes, this.start);
    const isFound = match >= 0;
    const searchedBytes = isFound ? match - this.start : this.length;
    if (isFound) {
      this.copy(this.searchedLength, this.start, searchedBytes);
      this.searchedLength += searchedBytes;
      this.start = match;
    } else this.rewind(this.searchedLength);
    return { isFound, searchedBytes };
  }

  /** Replaces the match after the gap, and backs up as far as a new match could reach. */
  replace(matchLength: number, replacement: Uint8Array): void {
    this.start += matchLength;
    if (this.start - this.searchedLength < replacement.length) this.widenGap(replacement.length);
    this.start -= replacement.length;
    const { bytes, start } = this;
    if (replacement.length > SHORT_COPY_BYTES) bytes.set(replacement, start);
    else
      for (let index = 0; index < replacement.length; index++) bytes[start + index] = replacement[index] ?? 0;
    this.rewind(Math.min(this.searchedLength, Math.max(0, matchLength - 1)));
  }

  snapshot(): ProgramState {
    return { searched: this.bytes.slice(0, this.searchedLength), unsearched: this.bytes.slice(this.start) };
  }

  restore({ searched, unsearched }: ProgramState): void {
    this.layOut(searched, 0, unsearched);
  }

  private rewind(count: number): void {
    this.searchedLength -= count;
    this.start -= count;
    this.copy(this.start, this.searchedLength, count);
  }

  private copy(to: number, from: number, count: number): void {
    const { bytes } = this;
    if (count > SHORT_COPY_BYTES || Math.abs(to - from) < count) bytes.copyWithin(to, from, from + count);
    else for (let index = 0; index < count; index++) bytes[to + index] = bytes[from + index] ?? 0;
  }

  private widenGap(neededBytes: number): void {
    const { bytes } = this;
    this.layOut(
      bytes.subarray(0, this.searchedLength),
      neededBytes + (this.length >> 1),
      bytes.subarray(this.start),
    );
  }

  private layOut(searched: Uint8Array, gapBytes: number, unsearched: Uint8Array): void {
    this.searchedLength = searched.length;
    this.start = searched.length + gapBytes;
    this.bytes = new Uint8Array(this.start + unsearched.length);
    this.bytes.set(searched);
    this.bytes.set(unsearched, this.start);
  }
}
