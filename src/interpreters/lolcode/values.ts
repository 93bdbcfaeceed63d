import type { Int } from "../kit/integers.js";

/** A 32-bit float. It is boxed, since a plain number is a NUMBR. */
export interface Numbar {
  readonly type: "NUMBAR";
  readonly value: number;
}

export interface Funkshun {
  readonly type: "FUNKSHUN";
  readonly name: string;
  readonly parameterCount: number;
  /** The index of its first instruction. */
  readonly entry: number;
}

/** A slot's name. One that spells a small integer is kept as that number, so an array needs no text. */
export type Key = string | number;

export interface Bukkit {
  readonly type: "BUKKIT";
  readonly slots: Map<Key, Value>;
  /** The BUKKIT that this one is LIEK. It is always the older one, so parents form no cycle. */
  parent: Bukkit | undefined;
}

/** NOOB, a TROOF, a NUMBR, a YARN, or one of the types above. */
export type Value = null | boolean | Int | string | Numbar | Funkshun | Bukkit;

export type TypeName = "NOOB" | "TROOF" | "NUMBR" | "NUMBAR" | "YARN" | "FUNKSHUN" | "BUKKIT";

export function numbar(value: number): Numbar {
  return { type: "NUMBAR", value: Math.fround(value) };
}

export function isNumbar(value: Value): value is Numbar {
  return typeof value === "object" && value?.type === "NUMBAR";
}

export function isBukkit(value: Value): value is Bukkit {
  return typeof value === "object" && value?.type === "BUKKIT";
}

export function isFunkshun(value: Value): value is Funkshun {
  return typeof value === "object" && value?.type === "FUNKSHUN";
}

export function typeOf(value: Value): TypeName {
  if (typeof value === "object") return value?.type ?? "NOOB";
  if (typeof value === "boolean") return "TROOF";
  return typeof value === "string" ? "YARN" : "NUMBR";
}

/** Names a value's type inside a sentence. */
export function describeType(value: Value): string {
  return value === null ? "NOOB" : `a ${typeOf(value)}`;
}

const BYTES_PER_TEXT_UNIT = 2;

/** The memory that a value takes beyond its variable or slot. Text is counted wherever it is held. */
export function textBytes(value: Value): number {
  return typeof value === "string" ? value.length * BYTES_PER_TEXT_UNIT : 0;
}
