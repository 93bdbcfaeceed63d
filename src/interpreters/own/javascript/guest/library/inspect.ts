// Node's own formatting of values, from a package. It cannot see into the engine, so that part is added here.
import "../engine/atomics.js";
import { format as formatAnything, inspect } from "node-inspect-extracted";
import { host, PENDING, REJECTED } from "../system/host.js";

export { formatWithOptions, inspect, stripVTControlCharacters } from "node-inspect-extracted";

/** Most calls print only text and numbers, which need none of the package's work. */
export function format(...values: unknown[]): string {
  const [first] = values;
  if (typeof first === "string" && values.length === 1) return first;
  const isPlain = values.every(
    (value) => typeof value === "string" || (typeof value === "number" && !Object.is(value, -0)),
  );
  return isPlain && !String(first).includes("%") ? values.join(" ") : formatAnything(...values);
}

function describePromise(this: Promise<unknown>, depth: number, options: object): unknown {
  const state = host.promiseState(this);
  if (state === PENDING) return this;
  if (depth < 0) return "[Promise]";
  const result = inspect(host.promiseResult(this), { ...options, depth: depth - 1 });
  const body = (state === REJECTED ? "<rejected> " : "") + result;
  return body.includes("\n") ? `Promise {\n  ${body.replaceAll("\n", "\n  ")}\n}` : `Promise { ${body} }`;
}

/** An iterator can only be read by using it up, so it is given its items again. */
function describeIterator(this: IterableIterator<unknown>, depth: number, options: object): string {
  const items = [...this];
  const again = items.values();
  Object.defineProperty(this, "next", { value: () => again.next(), configurable: true });
  const arePairs = items.length > 0 && items.every((item) => Array.isArray(item) && item.length === 2);
  const name = host.classOf(this).replace("Iterator", arePairs ? "Entries" : "Iterator");
  return `[${name}] {${inspect(items, { ...options, depth }).slice(1, -1) || "  "}}`;
}

for (const [sample, value] of [
  [Promise.resolve(), describePromise],
  [new Map().keys(), describeIterator],
  [new Set().keys(), describeIterator],
]) {
  Object.defineProperty(Object.getPrototypeOf(sample), inspect.custom, {
    value,
    configurable: true,
    writable: true,
  });
}
