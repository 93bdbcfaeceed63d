import { DEVICE, FILE, FOLDER, type Status } from "../system/files.js";
import { VirtualDate } from "../system/world.js";

const FILE_MODE = 0o100644;
const FOLDER_MODE = 0o40755;
const BLOCK_BYTES = 4096;

class Typed {
  readonly #type: number | undefined;

  constructor(type: number | undefined) {
    this.#type = type;
  }

  isFile(): boolean {
    return this.#type === FILE;
  }

  isDirectory(): boolean {
    return this.#type === FOLDER;
  }

  isCharacterDevice(): boolean {
    return this.#type === DEVICE;
  }

  static {
    for (const name of ["isBlockDevice", "isSymbolicLink", "isFIFO", "isSocket"]) {
      Object.defineProperty(Typed.prototype, name, { value: (): boolean => false });
    }
  }
}

export class Stats extends Typed {
  readonly size: number;

  constructor({ type, inode, sizeBytes, modifiedMs }: Status) {
    super(type);
    this.size = sizeBytes;
    const mode = type === FOLDER ? FOLDER_MODE : FILE_MODE;
    Object.assign(this, { dev: 0, mode, nlink: 1, uid: 0, gid: 0, ino: inode, blksize: BLOCK_BYTES });
    for (const time of ["atime", "mtime", "ctime", "birthtime"]) {
      Object.assign(this, { [`${time}Ms`]: modifiedMs, [time]: new VirtualDate(modifiedMs) });
    }
  }
}

export class Dirent extends Typed {
  constructor(
    readonly name: string,
    readonly parentPath: string,
    type: number | undefined,
  ) {
    super(type);
  }
}
