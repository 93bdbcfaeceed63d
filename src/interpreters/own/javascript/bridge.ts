// What the host and the library inside QuickJS ask of each other, apart from the WASI calls.

export interface HostCalls {
  /** Gives the host's call of this name, which may be a WASI call. A WASI call takes a typed array as its address. */
  link(name: string): unknown;
  addressOf(bytes: Uint8Array): number;
  /** The text must have no lone surrogate. */
  encodeUtf8(text: string): Uint8Array;
  decodeUtf8(bytes: Uint8Array): string;
  /** Writes text that has no lone surrogate to standard output or standard error. */
  print(fd: 1 | 2, text: string): void;
  evaluateScript(source: string, path: string): unknown;
  evaluateModule(source: string, path: string): Promise<unknown>;
  /** Runs promise jobs until none is left, or until one throws. */
  runJobs(): void;
  /** Gives 0 while the promise is pending, 1 if it is fulfilled, and 2 if it is rejected. */
  promiseState(promise: Promise<unknown>): number;
  promiseResult(promise: Promise<unknown>): unknown;
  /** Gives the engine's name for the kind of an object, which a program cannot disguise. */
  classOf(value: object): string;
  crash(message: string, traceback: string): never;
}

export interface GuestCalls {
  main(): void;
  resolveImport(importer: string, specifier: string): string;
  sourceOfImport(path: string): string;
  trackRejection(promise: Promise<unknown>, reason: unknown, isHandled: boolean): void;
}

/** Each side leaves its calls in a global, which the library deletes before the interpreter starts. */
export const HOST_GLOBAL = "linkHostCall";
export const GUEST_GLOBAL = "guestCalls";
