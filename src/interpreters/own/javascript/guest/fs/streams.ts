import { Readable, Writable } from "../library/stream.js";
import { queueIo } from "../system/event-loop.js";
import {
  closeSync,
  type FileOptions,
  type Options,
  openSync,
  optionsOf,
  readPiece,
  writeSync,
} from "./contents.js";

type Done = (error?: Error | null) => void;

export interface StreamOptions extends FileOptions {
  readonly fd?: number;
  readonly flags?: string;
  readonly start?: number;
  readonly end?: number;
  readonly highWaterMark?: number;
}

/** Node reads a file in pieces of this size, and some programs take the first piece for the whole. */
const PIECE_BYTES = 65_536;

function later(work: () => void, done: Done): void {
  queueIo(() => {
    try {
      work();
    } catch (error) {
      done(error as Error);
      return;
    }
    done();
  });
}

/** Gives what both kinds of stream do to open and close their file. */
function lifeOfFile(path: unknown, flags: string): object {
  return {
    construct(this: ReadStream | WriteStream, done: Done): void {
      later(() => {
        this.fd ??= openSync(path, flags);
        this.emit("open", this.fd);
        this.emit("ready");
      }, done);
    },
    destroy(this: ReadStream | WriteStream, error: Error | null, done: Done): void {
      later(
        () => closeSync(this.fd ?? 0),
        (closeError) => done(error ?? closeError),
      );
    },
  };
}

export class ReadStream extends Readable {
  fd: number | undefined;
  bytesRead = 0;
  readonly #start: number | undefined;
  readonly #maxBytes: number;

  constructor(
    readonly path: unknown,
    options?: StreamOptions | Options,
  ) {
    const {
      encoding,
      fd,
      flags = "r",
      start,
      end = Infinity,
      highWaterMark = PIECE_BYTES,
    } = optionsOf<StreamOptions>(options);
    super({ ...lifeOfFile(path, flags), highWaterMark, encoding: encoding ?? undefined });
    this.fd = fd;
    this.#start = start;
    this.#maxBytes = end + 1 - (start ?? 0);
  }

  override _read(sizeBytes: number): void {
    queueIo(() => {
      if (this.destroyed || this.fd === undefined) return;
      const position = this.#start === undefined ? undefined : this.#start + this.bytesRead;
      let piece: Uint8Array;
      try {
        piece = readPiece(this.fd, Math.min(sizeBytes, this.#maxBytes - this.bytesRead), position);
      } catch (error) {
        this.destroy(error as Error);
        return;
      }
      this.bytesRead += piece.length;
      this.push(piece.length === 0 ? null : piece);
    });
  }

  close(callback?: () => void): void {
    if (callback) this.once("close", callback);
    this.destroy();
  }
}

export class WriteStream extends Writable {
  fd: number | undefined;
  bytesWritten = 0;

  constructor(
    readonly path: unknown,
    options?: StreamOptions | Options,
  ) {
    const { encoding, fd, flags = "w" } = optionsOf<StreamOptions>(options);
    super({ ...lifeOfFile(path, flags), defaultEncoding: encoding ?? "utf8" });
    this.fd = fd;
  }

  override _write(chunk: Uint8Array, _encoding: string, done: Done): void {
    later(() => {
      this.bytesWritten += writeSync(this.fd ?? -1, chunk);
    }, done);
  }

  close(callback?: () => void): void {
    if (callback) this.once("close", callback);
    this.end();
  }
}
