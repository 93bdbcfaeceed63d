// Errors with the codes and the words that Node gives them, since programs test the one and print the other.

/** Each of WASI's numbers has Linux's number, code and description. */
const SYSTEM_ERRORS: Readonly<Record<number, readonly [number, string, string]>> = {
  2: [13, "EACCES", "permission denied"],
  8: [9, "EBADF", "bad file descriptor"],
  20: [17, "EEXIST", "file already exists"],
  22: [27, "EFBIG", "file too large"],
  28: [22, "EINVAL", "invalid argument"],
  31: [21, "EISDIR", "illegal operation on a directory"],
  33: [24, "EMFILE", "too many open files"],
  37: [36, "ENAMETOOLONG", "name too long"],
  44: [2, "ENOENT", "no such file or directory"],
  51: [28, "ENOSPC", "no space left on device"],
  54: [20, "ENOTDIR", "not a directory"],
  55: [39, "ENOTEMPTY", "directory not empty"],
  63: [1, "EPERM", "operation not permitted"],
  69: [30, "EROFS", "read-only file system"],
  70: [29, "ESPIPE", "invalid seek"],
};

export const NOT_A_FOLDER = 54;
export const IS_A_FOLDER = 31;

export function withCode(error: Error, code: string): Error {
  return Object.assign(error, { code });
}

export function codeOf(error: unknown): unknown {
  return error instanceof Error && "code" in error ? error.code : undefined;
}

/** Throws if a WASI call failed. `syscall` is the name that Node would report. */
export function check(status: number, syscall: string, path?: string, dest?: string): void {
  if (status === 0) return;
  const [errno, code, description] = SYSTEM_ERRORS[status] ?? [5, "EIO", "i/o error"];
  const where = (path === undefined ? "" : ` '${path}'`) + (dest === undefined ? "" : ` -> '${dest}'`);
  const error = new Error(`${code}: ${description}, ${syscall}${where}`);
  throw Object.assign(
    error,
    { errno: -errno, code, syscall },
    path !== undefined && { path },
    dest && { dest },
  );
}

/** `expected` continues "must be", as in "of type string". */
export function wrongType(name: string, expected: string, value: unknown): Error {
  const received =
    value === undefined || value === null
      ? value
      : typeof value === "object"
        ? `an instance of ${value.constructor?.name}`
        : `type ${typeof value} (${typeof value === "string" ? `'${value}'` : String(value)})`;
  const error = new TypeError(`The "${name}" argument must be ${expected}. Received ${received}`);
  return withCode(error, "ERR_INVALID_ARG_TYPE");
}

export function checkCallback(callback: unknown): asserts callback is (...values: unknown[]) => unknown {
  if (typeof callback !== "function") throw wrongType("callback", "of type function", callback);
}

export function aborted(): Error {
  return withCode(Object.assign(new Error("The operation was aborted"), { name: "AbortError" }), "ABORT_ERR");
}
