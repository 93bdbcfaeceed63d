/** A module that will not be run. The message is a sentence for the person who attached it. */
export class BadModule extends Error {}

export function damaged(): BadModule {
  return new BadModule("This WebAssembly module is damaged or cut short. Build it again.");
}

export function unsupported(feature: string): BadModule {
  return new BadModule(`This WebAssembly module uses ${feature}, which Tarpit does not run.`);
}

export function atMost(limit: number, count: number, what: string, advice = ""): number {
  if (count <= limit) return count;
  const [found, allowed] = [count, limit].map((each) => each.toLocaleString("en-US"));
  throw new BadModule(`This WebAssembly module has ${found} ${what}, and the limit is ${allowed}.${advice}`);
}

/** A number is written seven bits at a time, lowest first, and a set top bit says that more follow. */
const MORE = 0x80;
const LONGEST_32_BIT_BYTES = 5;

/** Reads WebAssembly's binary format. Reading past the end throws `BadModule`. */
export class Reader {
  position = 0;

  constructor(readonly bytes: Uint8Array) {}

  get isAtEnd(): boolean {
    return this.position >= this.bytes.length;
  }

  peek(): number {
    const byte = this.bytes[this.position];
    if (byte === undefined) throw damaged();
    return byte;
  }

  byte(): number {
    const byte = this.peek();
    this.position++;
    return byte;
  }

  unsigned(): number {
    let value = 0;
    for (let index = 0, scale = 1; index < LONGEST_32_BIT_BYTES; index++, scale *= MORE) {
      const byte = this.byte();
      value += (byte & ~MORE) * scale;
      if (byte < MORE) return value;
    }
    throw damaged();
  }

  signed(): number {
    const start = this.position;
    const value = this.unsigned();
    const range = MORE ** (this.position - start);
    return value < range / 2 ? value : value - range;
  }

  skipNumber(): void {
    while (this.byte() >= MORE);
  }

  take(length: number): Uint8Array {
    if (length > this.bytes.length - this.position) throw damaged();
    this.position += length;
    return this.bytes.subarray(this.position - length, this.position);
  }

  /** Takes a length and then that many bytes. */
  sized(): Uint8Array {
    return this.take(this.unsigned());
  }

  name(): string {
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(this.sized());
  }

  /** Takes a count and then that many items. The count is checked first, so a false one costs nothing. */
  list<Item>(limit: number, what: string, readItem: () => Item): Item[] {
    return Array.from({ length: atMost(limit, this.unsigned(), what) }, readItem);
  }

  since(start: number): Uint8Array {
    return this.bytes.subarray(start, this.position);
  }

  rest(): Uint8Array {
    return this.take(this.bytes.length - this.position);
  }
}
