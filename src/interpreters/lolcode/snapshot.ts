import { reachableBukkits } from "./memory.js";
import { type Bukkit, isBukkit, type Key, type Value } from "./values.js";

/** A value with a BUKKIT's number in place of the BUKKIT. */
type FlatValue = Exclude<Value, Bukkit> | readonly [bukkit: number];

interface FlatBukkit {
  readonly parent: number | undefined;
  readonly keys: readonly Key[];
  readonly values: readonly FlatValue[];
}

/** Lists of values and all that they lead to. Nothing in it is nested, so it can be copied without deep recursion. */
export interface FlatValues {
  readonly lists: readonly (readonly FlatValue[])[];
  readonly bukkits: readonly FlatBukkit[];
}

export function flatten(lists: readonly (readonly Value[])[]): FlatValues {
  const numbers = new Map<Bukkit, number>();
  for (const bukkit of reachableBukkits(lists.flat())) numbers.set(bukkit, numbers.size);
  const flat = (value: Value): FlatValue => (isBukkit(value) ? [numbers.get(value) ?? 0] : value);
  return {
    lists: lists.map((list) => list.map(flat)),
    bukkits: Array.from(numbers.keys(), ({ parent, slots }) => ({
      parent: parent && numbers.get(parent),
      keys: Array.from(slots.keys()),
      values: Array.from(slots.values(), flat),
    })),
  };
}

export function unflatten(flat: FlatValues): Value[][] {
  const bukkits = flat.bukkits.map((): Bukkit => ({ type: "BUKKIT", slots: new Map(), parent: undefined }));
  const whole = (value: FlatValue): Value => (Array.isArray(value) ? bukkits[value[0]] : value) as Value;
  for (const [number, { parent, keys, values }] of flat.bukkits.entries()) {
    const bukkit = bukkits[number] as Bukkit;
    bukkit.parent = parent === undefined ? undefined : bukkits[parent];
    for (const [index, key] of keys.entries()) bukkit.slots.set(key, whole(values[index] ?? null));
  }
  return flat.lists.map((list) => list.map(whole));
}
