import { Price } from "./prices.js";

/** A file that is appended to grows by this factor, so that it is seldom copied and wastes little of the limit. */
const GROWTH = 1.25;

/** Who pays for a file system. Either function may throw to end the run. */
export interface Payer {
  charge(steps: number): void;
  /** A negative count releases memory. */
  allocate(bytes: number): void;
}

/** A file that a run is given does not count against its memory until the run changes it. */
export class File {
  readonly kind = "file";
  sizeBytes: number;
  private own: Uint8Array | undefined;
  /** Its name and each descriptor count as one, and the last of them takes the file's memory with it. */
  private holderCount = 1;

  constructor(
    readonly inode: number,
    private readonly payer: Payer,
    private readonly given: Uint8Array = new Uint8Array(),
  ) {
    this.sizeBytes = given.length;
  }

  /** The result is a view, which is good until the file next changes. */
  read(offset: number, maxBytes: number): Uint8Array {
    return (this.own ?? this.given).subarray(offset, Math.min(offset + maxBytes, this.sizeBytes));
  }

  write(offset: number, bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const sizeBytes = Math.max(this.sizeBytes, offset + bytes.length);
    const { own } = this;
    const roomBytes = Math.max(sizeBytes, Math.ceil(GROWTH * (own?.length ?? 0)));
    (own !== undefined && sizeBytes <= own.length ? own : this.reserve(roomBytes)).set(bytes, offset);
    this.sizeBytes = sizeBytes;
  }

  resize(sizeBytes: number): void {
    this.reserve(sizeBytes);
    this.sizeBytes = sizeBytes;
  }

  hold(): void {
    this.holderCount++;
  }

  release(): void {
    if (--this.holderCount === 0) this.resize(0);
  }

  private reserve(roomBytes: number): Uint8Array {
    this.payer.allocate(roomBytes - (this.own?.length ?? 0));
    this.payer.charge(Price.Item + roomBytes * Price.CopiedByte);
    const own = new Uint8Array(roomBytes);
    if (roomBytes > 0) own.set(this.read(0, roomBytes));
    this.own = own;
    return own;
  }
}
