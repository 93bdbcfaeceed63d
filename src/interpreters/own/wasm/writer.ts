const FIRST_CAPACITY_BYTES = 64;

/** Writes WebAssembly's binary format. Unlike the fast tiers' assembler, it is made for copying megabytes. */
export class Writer {
  private buffer: Uint8Array;
  private length = 0;

  constructor(capacityBytes: number = FIRST_CAPACITY_BYTES) {
    this.buffer = new Uint8Array(capacityBytes);
  }

  get written(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  clear(): this {
    this.length = 0;
    return this;
  }

  byte(value: number): this {
    this.reserve(1);
    this.buffer[this.length++] = value;
    return this;
  }

  bytes(bytes: ArrayLike<number>): this {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  unsigned(value: number): this {
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    return this.byte(rest);
  }

  signed(value: number): this {
    let rest = value;
    for (; rest < -0x40 || rest >= 0x40; rest >>= 7) this.byte((rest & 0x7f) | 0x80);
    return this.byte(rest & 0x7f);
  }

  /** Writes an instruction that takes one index. */
  indexed(opcode: number, index: number): this {
    return this.byte(opcode).unsigned(index);
  }

  sized(bytes: ArrayLike<number>): this {
    return this.unsigned(bytes.length).bytes(bytes);
  }

  name(text: string): this {
    return this.sized(new TextEncoder().encode(text));
  }

  private reserve(moreBytes: number): void {
    if (this.length + moreBytes <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + moreBytes));
    larger.set(this.written);
    this.buffer = larger;
  }
}
