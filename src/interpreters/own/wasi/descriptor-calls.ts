// The calls that describe, list and close what the guest has open.
import type { Descriptors } from "./descriptors.js";
import { CallFailed, Errno } from "./errno.js";
import type { Entry } from "./file-system.js";
import type { GuestMemory } from "./guest-memory.js";
import { Price } from "./prices.js";
import { ALL_RIGHTS, APPEND_FLAG, FileType, Right, typeOf, writeFileStatus } from "./status.js";
import type { Handlers, System } from "./system.js";

const DESCRIPTOR_STATUS_BYTES = 24;
const PREOPEN_STATUS_BYTES = 8;
const LISTING_HEADER_BYTES = 24;

const encoder = new TextEncoder();
const ROOT_NAME = encoder.encode("/");

export function descriptorCalls(system: System, memory: GuestMemory, open: Descriptors): Handlers {
  function checkOpen(fd: number): void {
    open.get(fd);
  }

  function checkPreopened(fd: number): void {
    if (open.get(fd) !== open.preopened) throw new CallFailed(Errno.BadDescriptor);
  }

  function refuseSocket(fd: number): never {
    checkOpen(fd);
    throw new CallFailed(Errno.NotSocket);
  }

  function isTerminal(entry: Entry): boolean {
    const isOutput = entry.kind === "device" && (entry.name === "stdout" || entry.name === "stderr");
    return isOutput && system.command.isOutputTerminal === true;
  }

  return {
    fd_close: (fd: number) => open.close(fd),
    fd_renumber: (from: number, to: number) => open.renumber(from, to),
    fd_filestat_get: (fd: number, result: number) => writeFileStatus(memory, result, open.get(fd).entry),
    fd_fdstat_get(fd: number, result: number) {
      const { entry, canRead, canWrite, isAppending } = open.get(fd);
      const withheld =
        (canRead ? 0n : Right.Read) |
        (canWrite ? 0n : Right.Write) |
        (entry.kind === "file" ? 0n : Right.Seek | Right.Tell);
      const status = memory.blankRecord(result, DESCRIPTOR_STATUS_BYTES);
      status.setUint8(0, isTerminal(entry) ? FileType.CharacterDevice : typeOf(entry));
      status.setUint16(2, isAppending ? APPEND_FLAG : 0, true);
      status.setBigUint64(8, ALL_RIGHTS & ~withheld, true);
      status.setBigUint64(16, ALL_RIGHTS, true);
    },
    // A read that did not block would tell the guest when its input arrived, so that flag is ignored.
    fd_fdstat_set_flags(fd: number, flags: number) {
      open.get(fd).isAppending = (flags & APPEND_FLAG) !== 0;
    },
    fd_prestat_get(fd: number, result: number) {
      checkPreopened(fd);
      memory.blankRecord(result, PREOPEN_STATUS_BYTES).setUint32(4, ROOT_NAME.length, true);
    },
    fd_prestat_dir_name(fd: number, address: number, length: number) {
      checkPreopened(fd);
      if (length < ROOT_NAME.length) throw new CallFailed(Errno.NameTooLong);
      memory.bytes(address, length).set(ROOT_NAME);
    },
    fd_readdir(fd: number, address: number, length: number, cookie: bigint, result: number) {
      const folder = open.folder(fd);
      system.charge(folder.entries.size * Price.Item);
      const entries: [string, Entry][] = [[".", folder], ["..", folder.parent ?? folder], ...folder.entries];
      const buffer = memory.bytes(address, length);
      let usedBytes = 0;
      for (const [index, [name, entry]] of entries.entries()) {
        if (index < cookie || usedBytes === length) continue;
        system.charge(Price.Call + name.length * Price.PathByte);
        // A last entry that is cut short tells the guest that there are more.
        const listed = listEntry(name, entry, index + 1).subarray(0, length - usedBytes);
        buffer.set(listed, usedBytes);
        usedBytes += listed.length;
      }
      memory.set32(result, usedBytes);
    },
    // These have nothing to do in a file system that is in memory and keeps no times.
    fd_advise: checkOpen,
    fd_datasync: checkOpen,
    fd_sync: checkOpen,
    fd_fdstat_set_rights: checkOpen,
    fd_filestat_set_times: checkOpen,
    // WASI cannot open a socket, and the guest is given none.
    sock_accept: refuseSocket,
    sock_recv: refuseSocket,
    sock_send: refuseSocket,
    sock_shutdown: refuseSocket,
  };
}

function listEntry(name: string, entry: Entry, nextCookie: number): Uint8Array {
  const nameBytes = encoder.encode(name);
  const bytes = new Uint8Array(LISTING_HEADER_BYTES + nameBytes.length);
  const header = new DataView(bytes.buffer);
  header.setBigUint64(0, BigInt(nextCookie), true);
  header.setBigUint64(8, BigInt(entry.inode), true);
  header.setUint32(16, nameBytes.length, true);
  header.setUint8(20, typeOf(entry));
  bytes.set(nameBytes, LISTING_HEADER_BYTES);
  return bytes;
}
