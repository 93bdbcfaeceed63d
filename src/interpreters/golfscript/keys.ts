// V8 hashes a bigint by its low bits and a string of over 16,383 characters by its length, so either can make every key
// of a table collide. The keys that are built here are short strings, however much they stand for.

const KEY_UNITS = 4096;

/** Gives the same key for the same pieces. A key that grows long has its start replaced by a number. */
export class KeyBuilder {
  /** The size of all the pieces so far, which is more than the builder and its keys hold. */
  addedBytes = 0;
  private readonly numbersOfStarts = new Map<string, number>();
  private pieces: string[] = [];
  private keyUnits = 0;

  /** A piece is short, and has no comma. */
  add(piece: string): void {
    this.pieces.push(piece);
    this.keyUnits += piece.length + 1;
    this.addedBytes += piece.length + 1;
    if (this.keyUnits < KEY_UNITS) return;
    const start = this.take();
    const number = this.numbersOfStarts.get(start) ?? this.numbersOfStarts.size;
    this.numbersOfStarts.set(start, number);
    this.pieces.push(`#${number}`);
  }

  addBigint(value: bigint): void {
    const digits = value.toString(16);
    for (let start = 0; start < digits.length; start += KEY_UNITS)
      this.add((start === 0 ? "x" : "+") + digits.slice(start, start + KEY_UNITS));
  }

  /** Returns the key of the pieces that were added since the last call. */
  take(): string {
    const key = this.pieces.join();
    this.pieces = [];
    this.keyUnits = 0;
    return key;
  }
}
