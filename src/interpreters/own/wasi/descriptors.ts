import { CallFailed, Errno } from "./errno.js";
import { asFolder, type Entry, type FileSystem, type Folder } from "./file-system.js";

/** This is the usual limit of a process on macOS, so every interpreter lives within it. */
export const MAX_OPEN_FILES = 256;
/** Standard input, output and error come first. */
export const ROOT_FD = 3;

export interface Descriptor {
  readonly entry: Entry;
  readonly canRead: boolean;
  readonly canWrite: boolean;
  isAppending: boolean;
  offset: number;
}

/** The files that a guest has open. */
export class Descriptors {
  private readonly open: (Descriptor | undefined)[] = [];
  /** The guest learns of the root from this descriptor, for as long as it leaves it open. */
  readonly preopened: Descriptor;

  constructor(files: FileSystem) {
    for (const name of ["stdin", "stdout", "stderr"] as const)
      this.add({ kind: "device", inode: 0, name }, { canRead: name === "stdin", canWrite: name !== "stdin" });
    this.add(files.root, { canRead: true, canWrite: false });
    this.preopened = this.get(ROOT_FD);
  }

  /** Returns the lowest number that is free. */
  add(entry: Entry, access: Pick<Descriptor, "canRead" | "canWrite">): number {
    const free = this.open.indexOf(undefined);
    const fd = free < 0 ? this.open.length : free;
    if (fd >= MAX_OPEN_FILES) throw new CallFailed(Errno.TooManyOpenFiles);
    if (entry.kind === "file") entry.hold();
    this.open[fd] = { entry, ...access, isAppending: false, offset: 0 };
    return fd;
  }

  has(fd: number): boolean {
    return this.open[fd] !== undefined;
  }

  get(fd: number): Descriptor {
    const descriptor = this.open[fd];
    if (descriptor === undefined) throw new CallFailed(Errno.BadDescriptor);
    return descriptor;
  }

  folder(fd: number): Folder {
    return asFolder(this.get(fd).entry);
  }

  close(fd: number): void {
    const { entry } = this.get(fd);
    this.open[fd] = undefined;
    if (entry.kind === "file") entry.release();
  }

  renumber(from: number, to: number): void {
    const moved = this.get(from);
    if (from === to) return;
    this.close(to);
    [this.open[to], this.open[from]] = [moved, undefined];
  }
}
