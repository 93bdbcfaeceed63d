// The calls by which a guest learns its arguments and its environment, and ends.
import { CallFailed, Errno } from "./errno.js";
import type { GuestMemory } from "./guest-memory.js";
import { Price } from "./prices.js";
import { Exit, type Handlers, type System } from "./system.js";

const ADDRESS_BYTES = 4;
const encoder = new TextEncoder();

export function processCalls(system: System, memory: GuestMemory): Handlers {
  const variables = (): string[] => Object.entries(system.command.env ?? {}).map((pair) => pair.join("="));

  function encode(texts: readonly string[]): Uint8Array[] {
    system.charge(texts.reduce((sum, { length }) => sum + Price.Call + length * Price.PathByte, 0));
    return texts.map((text) => encoder.encode(`${text}\0`));
  }

  function writeSizes(texts: readonly string[], countResult: number, bytesResult: number): void {
    const totalBytes = encode(texts).reduce((sum, { length }) => sum + length, 0);
    memory.set32(countResult, texts.length);
    memory.set32(bytesResult, totalBytes);
  }

  function writeTexts(texts: readonly string[], list: number, firstAddress: number): void {
    let address = firstAddress;
    for (const [index, bytes] of encode(texts).entries()) {
      memory.set32(list + index * ADDRESS_BYTES, address);
      memory.bytes(address, bytes.length).set(bytes);
      address += bytes.length;
    }
  }

  return {
    args_sizes_get: (count: number, bytes: number) => writeSizes(system.command.args, count, bytes),
    args_get: (list: number, address: number) => writeTexts(system.command.args, list, address),
    environ_sizes_get: (count: number, bytes: number) => writeSizes(variables(), count, bytes),
    environ_get: (list: number, address: number) => writeTexts(variables(), list, address),
    proc_exit(status: number) {
      throw new Exit(status | 0);
    },
    proc_raise() {
      throw new CallFailed(Errno.NotSupported);
    },
    sched_yield() {
      // The guest has one thread, so there is nothing to yield to.
    },
  };
}
