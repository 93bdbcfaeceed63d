// The calls that move bytes between the guest's memory and its files, its input, its output or its random numbers.
import type { Descriptor, Descriptors } from "./descriptors.js";
import { CallFailed, Errno } from "./errno.js";
import type { File } from "./file.js";
import type { Device } from "./file-system.js";
import type { GuestMemory } from "./guest-memory.js";
import { Price } from "./prices.js";
import type { Handlers, System } from "./system.js";

/** No memory limit is this high, and up to here an offset is exact as a number. */
const MAX_FILE_BYTES = 2n ** 40n;

export function transferCalls(system: System, memory: GuestMemory, open: Descriptors): Handlers {
  function fillRandomly(bytes: Uint8Array): number {
    system.charge(bytes.length * Price.RandomByte);
    for (let [index, word] = [0, 0]; index < bytes.length; index++, word >>>= 8) {
      if (index % 4 === 0) word = system.random();
      bytes[index] = word;
    }
    return bytes.length;
  }

  function scatter(bytes: Uint8Array, buffers: readonly Uint8Array[]): number {
    system.charge(bytes.length * Price.CopiedByte);
    let start = 0;
    for (const buffer of buffers) {
      buffer.set(bytes.subarray(start, start + buffer.length));
      start += buffer.length;
    }
    return bytes.length;
  }

  function readDevice({ name }: Device, buffers: readonly Uint8Array[]): number {
    if (name === "urandom") return buffers.reduce((sum, buffer) => sum + fillRandomly(buffer), 0);
    const maxBytes = totalBytes(buffers);
    return name === "stdin" && maxBytes > 0 ? scatter(system.read(maxBytes), buffers) : 0;
  }

  function read({ entry, canRead }: Descriptor, offset: number, buffers: readonly Uint8Array[]): number {
    if (entry.kind === "folder") throw new CallFailed(Errno.IsFolder);
    if (!canRead) throw new CallFailed(Errno.BadDescriptor);
    if (entry.kind === "device") return readDevice(entry, buffers);
    return scatter(entry.read(offset, totalBytes(buffers)), buffers);
  }

  function write({ entry, canWrite }: Descriptor, offset: number, buffers: readonly Uint8Array[]): number {
    if (entry.kind === "folder" || !canWrite) throw new CallFailed(Errno.BadDescriptor);
    // All is paid for first, so that a run which is stopped here has written all of it or none.
    system.charge(totalBytes(buffers) * Price.CopiedByte);
    let writtenBytes = 0;
    for (const buffer of buffers) {
      if (entry.kind === "file") entry.write(offset + writtenBytes, buffer);
      else if (entry.name === "stdout") system.write(1, buffer);
      else if (entry.name === "stderr") system.write(2, buffer);
      writtenBytes += buffer.length;
    }
    return writtenBytes;
  }

  function writableFile(fd: number): File {
    const descriptor = open.get(fd);
    if (!descriptor.canWrite) throw new CallFailed(Errno.BadDescriptor);
    return fileOf(descriptor);
  }

  return {
    random_get(address: number, length: number) {
      fillRandomly(memory.bytes(address, length));
    },
    fd_read(fd: number, list: number, count: number, result: number) {
      const descriptor = open.get(fd);
      const readBytes = read(descriptor, descriptor.offset, memory.buffers(list, count));
      descriptor.offset += readBytes;
      memory.set32(result, readBytes);
    },
    fd_write(fd: number, list: number, count: number, result: number) {
      const descriptor = open.get(fd);
      if (descriptor.isAppending && descriptor.entry.kind === "file")
        descriptor.offset = descriptor.entry.sizeBytes;
      const writtenBytes = write(descriptor, descriptor.offset, memory.buffers(list, count));
      descriptor.offset += writtenBytes;
      memory.set32(result, writtenBytes);
    },
    fd_pread(fd: number, list: number, count: number, offset: bigint, result: number) {
      fileOf(open.get(fd));
      memory.set32(result, read(open.get(fd), asOffset(offset), memory.buffers(list, count)));
    },
    fd_pwrite(fd: number, list: number, count: number, offset: bigint, result: number) {
      fileOf(open.get(fd));
      memory.set32(result, write(open.get(fd), asOffset(offset), memory.buffers(list, count)));
    },
    fd_seek(fd: number, distance: bigint, whence: number, result: number) {
      const descriptor = open.get(fd);
      const start = [0, descriptor.offset, fileOf(descriptor).sizeBytes][whence];
      if (start === undefined) throw new CallFailed(Errno.Invalid);
      descriptor.offset = asOffset(BigInt(start) + distance);
      memory.set64(result, BigInt(descriptor.offset));
    },
    fd_tell(fd: number, result: number) {
      fileOf(open.get(fd));
      memory.set64(result, BigInt(open.get(fd).offset));
    },
    fd_filestat_set_size: (fd: number, size: bigint) => writableFile(fd).resize(asOffset(size)),
    fd_allocate(fd: number, offset: bigint, length: bigint) {
      const file = writableFile(fd);
      file.resize(Math.max(file.sizeBytes, asOffset(offset) + asOffset(length)));
    },
  };
}

function totalBytes(buffers: readonly Uint8Array[]): number {
  return buffers.reduce((sum, { length }) => sum + length, 0);
}

function fileOf({ entry }: Descriptor): File {
  if (entry.kind === "file") return entry;
  throw new CallFailed(entry.kind === "folder" ? Errno.BadDescriptor : Errno.NotSeekable);
}

function asOffset(offset: bigint): number {
  if (offset < 0n) throw new CallFailed(Errno.Invalid);
  if (offset > MAX_FILE_BYTES) throw new CallFailed(Errno.FileTooLarge);
  return Number(offset);
}
