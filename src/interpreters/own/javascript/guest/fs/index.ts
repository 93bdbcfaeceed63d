// `fs` and `fs/promises`. Each asynchronous function is its synchronous one, called in a later turn of the event loop.
import { Buffer } from "../library/buffer.js";
import { Interface } from "../library/readline.js";
import { PROMISIFIED } from "../library/timers.js";
import { checkCallback, codeOf } from "../system/errors.js";
import { queueIo } from "../system/event-loop.js";
import {
  appendFileSync,
  closeSync,
  constants,
  type Options,
  openSync,
  readFileSync,
  readSync,
  writeFileSync,
  writeSync,
} from "./contents.js";
import * as folders from "./folders.js";
import { Dirent, Stats } from "./stats.js";
import { ReadStream, type StreamOptions, WriteStream } from "./streams.js";

type Work = (...values: never[]) => unknown;

const SYNCHRONOUS = {
  ...folders,
  appendFileSync,
  closeSync,
  openSync,
  readFileSync,
  readSync,
  writeFileSync,
  writeSync,
};

function withCallback(work: Work, resultsOf = (result: unknown): unknown[] => [result]): Work {
  return (...values: unknown[]): void => {
    const callback = values.pop();
    checkCallback(callback);
    queueIo(() => {
      let result: unknown;
      try {
        result = Reflect.apply(work, undefined, values);
      } catch (error) {
        // Node throws for a wrong argument, and calls back only with what the system said.
        if (codeOf(error) === "ERR_INVALID_ARG_TYPE") throw error;
        callback(error);
        return;
      }
      callback(null, ...resultsOf(result));
    });
  };
}

function withPromise(work: Work): (...values: unknown[]) => Promise<unknown> {
  return (...values) => new Promise<void>(queueIo).then(() => Reflect.apply(work, undefined, values));
}

function asynchronous(wrap: (work: Work) => Work): object {
  return Object.fromEntries(
    Object.entries(SYNCHRONOUS).map(([name, work]) => [name.replace("Sync", ""), wrap(work)]),
  );
}

function read(fd: number, target?: { buffer?: unknown }, ...range: unknown[]): object {
  if (ArrayBuffer.isView(target)) return { bytesRead: readSync(fd, target, ...range), buffer: target };
  const buffer = target?.buffer ?? Buffer.alloc(16_384);
  return { bytesRead: readSync(fd, buffer, target), buffer };
}

function write(fd: number, buffer: unknown, ...range: unknown[]): object {
  return { bytesWritten: writeSync(fd, buffer, ...range), buffer };
}

/** These two call back with a count and a buffer, and promise an object that holds both. */
function withTwoResults(work: Work): Work {
  const call = withCallback(work, (result) => Object.values(result as object));
  return Object.assign(call, { [PROMISIFIED]: withPromise(work) });
}

function openHandle(path: unknown, flags?: string): object {
  const fd = openSync(path, flags);
  const { fstatSync: stat, ftruncateSync: truncate, fsyncSync: sync } = folders;
  const works = { read, write, stat, truncate, sync, close: closeSync };
  const wholeFile = { readFile: readFileSync, writeFile: writeFileSync, appendFile: appendFileSync };
  const methods = Object.entries({ ...works, ...wholeFile }).map(([name, work]) => [
    name,
    withPromise(work).bind(undefined, fd),
  ]);
  const createReadStream = (options?: StreamOptions): ReadStream => new ReadStream(path, { ...options, fd });
  return {
    ...Object.fromEntries(methods),
    fd,
    createReadStream,
    createWriteStream: (options?: StreamOptions): WriteStream => new WriteStream(path, { ...options, fd }),
    readLines: (options?: StreamOptions): object => new Interface(createReadStream(options)),
  };
}

export const fsPromises: object = { ...asynchronous(withPromise), open: withPromise(openHandle), constants };

function exists(path: unknown, callback: (isThere: boolean) => void): void {
  queueIo(() => callback(folders.existsSync(path)));
}

export const fs: object = {
  ...SYNCHRONOUS,
  ...asynchronous((work) => withCallback(work)),
  ...constants,
  close: (fd: number, callback: unknown = (): undefined => undefined): unknown =>
    Reflect.apply(withCallback(closeSync), undefined, [fd, callback]),
  exists: Object.assign(exists, { [PROMISIFIED]: withPromise(folders.existsSync) }),
  read: withTwoResults(read),
  write: withTwoResults(write),
  createReadStream: (path: unknown, options?: Options): ReadStream => new ReadStream(path, options),
  createWriteStream: (path: unknown, options?: Options): WriteStream => new WriteStream(path, options),
  promises: fsPromises,
  constants,
  Dirent,
  ReadStream,
  Stats,
  WriteStream,
};
