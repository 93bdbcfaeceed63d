import path from "path-browserify";

function swapSlashes(value: unknown, from: string, to: string): unknown {
  if (typeof value === "string") return value.replaceAll(from, to);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, swapSlashes(part, from, to)]));
}

function withBackslashes(work: unknown): unknown {
  if (typeof work !== "function") return work;
  return (...values: unknown[]): unknown =>
    swapSlashes(work(...values.map((value) => swapSlashes(value, "\\", "/"))), "/", "\\");
}

/** This takes either kind of slash, as on Windows, but knows nothing of drives. */
export const win32: object = {
  ...Object.fromEntries(Object.entries(path).map(([name, work]) => [name, withBackslashes(work)])),
  sep: "\\",
  delimiter: ";",
};

export const posix: object = Object.assign(path, { win32, toNamespacedPath: (name: string): string => name });
