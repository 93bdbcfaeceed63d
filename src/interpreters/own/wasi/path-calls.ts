// The calls that take a path, which starts from a folder that the guest has open.
import type { Descriptors } from "./descriptors.js";
import { CallFailed, Errno } from "./errno.js";
import { asFolder, type Entry, type Place } from "./file-system.js";
import type { GuestMemory } from "./guest-memory.js";
import { APPEND_FLAG, Right, writeFileStatus } from "./status.js";
import type { Handlers, System } from "./system.js";

const OpenFlag = { Create: 1, Folder: 2, Exclusive: 4, Truncate: 8 } as const;

type Path = [fd: number, address: number, length: number];

export function pathCalls({ files }: System, memory: GuestMemory, open: Descriptors): Handlers {
  function find(...[fd, address, length]: Path): Place {
    return files.find(open.folder(fd), memory.path(address, length));
  }

  function findExisting(...path: Path): Entry {
    const { entry } = find(...path);
    if (entry === undefined) throw new CallFailed(Errno.NoEntry);
    return entry;
  }

  function openEntry(place: Place, flags: number, canWrite: boolean): Entry {
    const has = (flag: number): boolean => (flags & flag) !== 0;
    const { entry } = place;
    if (has(OpenFlag.Folder)) return asFolder(entry);
    if (has(OpenFlag.Create) && (entry === undefined || has(OpenFlag.Exclusive)))
      return files.createFile(place);
    if (entry === undefined) throw new CallFailed(Errno.NoEntry);
    if (entry.kind === "folder" && canWrite) throw new CallFailed(Errno.IsFolder);
    if (entry.kind === "file" && has(OpenFlag.Truncate)) entry.resize(0);
    return entry;
  }

  function refuseLink(): never {
    throw new CallFailed(Errno.NotSupported);
  }

  return {
    path_open(
      fd: number,
      _lookup: number,
      address: number,
      length: number,
      openFlags: number,
      rights: bigint,
      _inheritedRights: bigint,
      descriptorFlags: number,
      result: number,
    ) {
      const access = { canRead: (rights & Right.Read) !== 0n, canWrite: (rights & Right.Write) !== 0n };
      const opened = open.add(openEntry(find(fd, address, length), openFlags, access.canWrite), access);
      open.get(opened).isAppending = (descriptorFlags & APPEND_FLAG) !== 0;
      memory.set32(result, opened);
    },
    path_filestat_get: (fd: number, _lookup: number, address: number, length: number, result: number) =>
      writeFileStatus(memory, result, findExisting(fd, address, length)),
    path_filestat_set_times(fd: number, _lookup: number, address: number, length: number) {
      findExisting(fd, address, length);
    },
    path_create_directory: (...path: Path) => files.createFolder(find(...path)),
    path_remove_directory: (...path: Path) => files.remove(find(...path), "folder"),
    path_unlink_file: (...path: Path) => files.remove(find(...path), "file"),
    path_rename: (fd: number, address: number, length: number, ...to: Path) =>
      files.rename(find(fd, address, length), find(...to)),
    path_readlink(fd: number, address: number, length: number) {
      findExisting(fd, address, length);
      throw new CallFailed(Errno.Invalid);
    },
    path_link: refuseLink,
    path_symlink: refuseLink,
  };
}
