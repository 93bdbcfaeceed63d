import { CallFailed, Errno } from "./errno.js";
import { Price } from "./prices.js";
import type { System } from "./system.js";

/** This is Linux's limit on the buffers of one read or write. */
const MAX_BUFFERS = 1024;
const BUFFER_RECORD_BYTES = 8;
/** This is Linux's limit too. */
const MAX_PATH_BYTES = 4096;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** The guest's memory, as the calls see it. Every address is checked, since the guest chooses it. */
export class GuestMemory {
  constructor(private readonly system: System) {}

  bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.bufferWith(address, length), address, length);
  }

  /** Gives a view of a record to read. */
  record(address: number, length: number): DataView {
    return new DataView(this.bufferWith(address, length), address, length);
  }

  /** Gives a view of a record to write, with its padding and all its fields at zero. */
  blankRecord(address: number, length: number): DataView {
    this.bytes(address, length).fill(0);
    return this.record(address, length);
  }

  set32(address: number, value: number): void {
    this.record(address, 4).setUint32(0, value, true);
  }

  set64(address: number, value: bigint): void {
    this.record(address, 8).setBigUint64(0, value, true);
  }

  path(address: number, length: number): string {
    if (length > MAX_PATH_BYTES) throw new CallFailed(Errno.NameTooLong);
    this.system.charge(length * Price.PathByte);
    return decoder.decode(this.bytes(address, length));
  }

  /** Reads the list of buffers that a read fills or a write empties. */
  buffers(address: number, count: number): Uint8Array[] {
    if (count > MAX_BUFFERS) throw new CallFailed(Errno.Invalid);
    this.system.charge(count * Price.Item);
    const list = this.record(address, count * BUFFER_RECORD_BYTES);
    const buffers: Uint8Array[] = [];
    for (let offset = 0; offset < list.byteLength; offset += BUFFER_RECORD_BYTES)
      buffers.push(this.bytes(list.getUint32(offset, true), list.getUint32(offset + 4, true)));
    return buffers;
  }

  private bufferWith(address: number, length: number): ArrayBuffer {
    const { buffer } = this.system;
    if (address + length > buffer.byteLength) throw new CallFailed(Errno.BadAddress);
    return buffer;
  }
}
