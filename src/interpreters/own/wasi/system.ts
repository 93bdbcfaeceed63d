// All that the WASI calls can reach. Nothing here leads to the real machine.
import type { FileSystem } from "./file-system.js";

export interface Command {
  /** The first argument is the command's own name. */
  readonly args: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** Whether standard output and standard error claim to be a terminal. */
  readonly isOutputTerminal?: boolean;
}

export interface System {
  readonly files: FileSystem;
  readonly command: Command;
  /** Growing the guest's memory replaces this buffer. */
  readonly buffer: ArrayBuffer;
  readonly steps: number;
  /** Takes steps for work that is about to be done. It may pause the guest, or throw to end it. */
  charge(steps: number): void;
  /** Waits for input, and gives at most one line of it. It gives nothing once input has ended. */
  read(maxBytes: number): Uint8Array;
  write(fd: 1 | 2, bytes: Uint8Array): void;
  /** Gives a seeded integer from 0 to 2^32 - 1. */
  random(): number;
}

/** What some of the calls do, by their names. A handler that fails throws `CallFailed`. */
export type Handlers = Readonly<Record<string, (...parts: never[]) => void>>;

/** The guest has asked to end, with this status. */
export class Exit extends Error {
  constructor(readonly status: number) {
    super(`The interpreter exited with status ${status}.`);
  }
}
