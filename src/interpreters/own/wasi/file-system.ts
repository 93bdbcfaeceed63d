// The only files that a guest can name. They are objects in this thread, so no path leads anywhere else.
import { CallFailed, Errno } from "./errno.js";
import { File, type Payer } from "./file.js";
import { Price } from "./prices.js";

/** Names are not counted as memory, and this many of the longest take about 2 MiB. */
export const MAX_CREATED_ENTRIES = 4096;
const MAX_NAME_LENGTH = 255;

export const DEVICES = ["stdin", "stdout", "stderr", "null", "urandom"] as const;

export interface Device {
  readonly kind: "device";
  readonly inode: number;
  readonly name: (typeof DEVICES)[number];
}

export interface Folder {
  readonly kind: "folder";
  readonly inode: number;
  readonly entries: Map<string, Entry>;
  /** The root has none, so `..` stays there. */
  parent: Folder | undefined;
}

export type Entry = File | Folder | Device;

/** Where a path leads. There may be nothing there yet. */
export interface Place {
  readonly folder: Folder;
  /** A path that ends in `.` or `..` gives no name that could be added or removed. */
  readonly name: string | undefined;
  readonly entry: Entry | undefined;
}

export class FileSystem {
  private lastInode = 0;
  private createdCount = 0;
  readonly root: Folder = this.newFolder(undefined);

  constructor(private readonly payer: Payer) {
    this.addFolders(["tmp"]);
    const { entries } = this.addFolders(["dev"]);
    for (const name of DEVICES) entries.set(name, { kind: "device", inode: ++this.lastInode, name });
  }

  /** Gives the guest a file, and any folders above it. */
  add(path: string, bytes: Uint8Array): void {
    const names = path.split("/").filter((name) => name !== "" && name !== ".");
    const file = new File(++this.lastInode, this.payer, bytes);
    this.addFolders(names.slice(0, -1)).entries.set(names.at(-1) ?? "", file);
  }

  find(start: Folder, path: string): Place {
    if (path === "") throw new CallFailed(Errno.NoEntry);
    const names = path.split("/").filter((name) => name !== "");
    this.payer.charge(names.length * Price.Item);
    const first = path.startsWith("/") ? this.root : start;
    let place: Place = { folder: first, name: undefined, entry: first };
    for (const name of names) place = placeIn(asFolder(place.entry), name);
    if (path.endsWith("/") && place.entry !== undefined) asFolder(place.entry);
    return place;
  }

  createFile(place: Place): File {
    return this.create(place, new File(++this.lastInode, this.payer));
  }

  createFolder(place: Place): void {
    this.create(place, this.newFolder(place.folder));
  }

  remove({ folder, name, entry }: Place, kind: "file" | "folder"): void {
    if (entry === undefined) throw new CallFailed(Errno.NoEntry);
    if (kind === "file" && entry.kind === "folder") throw new CallFailed(Errno.IsFolder);
    if (kind === "folder" && asFolder(entry).entries.size > 0) throw new CallFailed(Errno.NotEmpty);
    if (name === undefined) throw new CallFailed(Errno.Invalid);
    folder.entries.delete(name);
    this.createdCount--;
    if (entry.kind === "file") entry.release();
    // A removed folder may still be open, and must not keep a chain of removed folders alive.
    if (entry.kind === "folder") entry.parent = undefined;
  }

  rename(from: Place, to: Place): void {
    const { entry } = from;
    if (entry === undefined) throw new CallFailed(Errno.NoEntry);
    if (from.name === undefined || to.name === undefined) throw new CallFailed(Errno.Invalid);
    if (entry === to.entry) return;
    for (let above: Folder | undefined = to.folder; above !== undefined; above = above.parent) {
      this.payer.charge(Price.Item);
      if (above === entry) throw new CallFailed(Errno.Invalid);
    }
    this.checkNotRemoved(to.folder);
    if (to.entry !== undefined) this.remove(to, entry.kind === "folder" ? "folder" : "file");
    from.folder.entries.delete(from.name);
    to.folder.entries.set(detached(to.name), entry);
    if (entry.kind === "folder") entry.parent = to.folder;
  }

  private create<Created extends Entry>({ folder, name, entry }: Place, created: Created): Created {
    if (name === undefined || entry !== undefined) throw new CallFailed(Errno.Exists);
    this.checkNotRemoved(folder);
    if (this.createdCount >= MAX_CREATED_ENTRIES) throw new CallFailed(Errno.NoSpace);
    this.createdCount++;
    folder.entries.set(detached(name), created);
    return created;
  }

  private checkNotRemoved(folder: Folder): void {
    if (folder !== this.root && folder.parent === undefined) throw new CallFailed(Errno.NoEntry);
  }

  private addFolders(names: readonly string[]): Folder {
    return names.reduce((parent, name) => {
      const found = parent.entries.get(name);
      const folder = found?.kind === "folder" ? found : this.newFolder(parent);
      parent.entries.set(name, folder);
      return folder;
    }, this.root);
  }

  private newFolder(parent: Folder | undefined): Folder {
    return { kind: "folder", inode: ++this.lastInode, entries: new Map(), parent };
  }
}

export function asFolder(entry: Entry | undefined): Folder {
  if (entry?.kind === "folder") return entry;
  throw new CallFailed(entry === undefined ? Errno.NoEntry : Errno.NotFolder);
}

function placeIn(folder: Folder, name: string): Place {
  if (name.length > MAX_NAME_LENGTH) throw new CallFailed(Errno.NameTooLong);
  if (name === ".") return { folder, name: undefined, entry: folder };
  if (name === "..") return { folder, name: undefined, entry: folder.parent ?? folder };
  return { folder, name, entry: folder.entries.get(name) };
}

/** V8 keeps the whole of a long path alive for a name that was cut from it, unless the name is copied. */
function detached(name: string): string {
  return [...name].join("");
}
