import type { Meter } from "../host/meter.js";
import { type Fault, runtimeFault } from "../kit/diagnostic.js";
import { didYouMean } from "../kit/hints.js";
import { quote } from "../kit/text.js";
import { keywordHint } from "./keywords.js";
import { BUKKIT_BYTES, type Memory, SLOT_BYTES } from "./memory.js";
import { type Bukkit, describeType, isBukkit, type Key, textBytes, type Value } from "./values.js";
import { type Name, type Names, UNDECLARED, type Variables } from "./variables.js";

/** A hint looks for a similar name among this many. */
const MAX_COMPARED_NAMES = 1000;

/** A BUKKIT that O HAI IM is building. Its slots hide the variables before index `start`. */
export interface OpenBukkit {
  readonly bukkit: Bukkit;
  readonly start: number;
}

export function requireBukkit(value: Value): Bukkit {
  if (isBukkit(value)) return value;
  const hint = "Make one with I HAS A box ITZ A BUKKIT.";
  throw runtimeFault(`This needs a BUKKIT, but got ${describeType(value)}.`, undefined, hint);
}

/** The rules for what a name means, among variables and the slots of BUKKITs. */
export class Scopes {
  readonly open: OpenBukkit[] = [];
  /** No slot can hide a variable from this index on. */
  private unhiddenFrom = 0;

  constructor(
    private readonly names: Names,
    private readonly variables: Variables,
    private readonly memory: Memory,
    private readonly meter: Meter,
  ) {}

  /** The BUKKIT of the innermost O HAI IM. One must be open. */
  get building(): Bukkit {
    return (this.open.at(-1) as OpenBukkit).bukkit;
  }

  load(name: Name): Value {
    if (name.innermost >= this.unhiddenFrom) return this.variables.values[name.innermost] as Value;
    return this.loadNamed(name.text);
  }

  store(name: Name, value: Value): void {
    if (name.innermost >= this.unhiddenFrom) this.variables.set(name.innermost, value);
    else this.storeNamed(name.text, value);
  }

  loadNamed(key: Key): Value {
    const holder = this.openHolderOf(key);
    return (holder ? holder.slots.get(key) : this.variables.values[this.innermost(key)]) as Value;
  }

  storeNamed(key: Key, value: Value): void {
    const holder = this.openHolderOf(key);
    if (holder) this.replace(holder, key, value);
    else this.variables.set(this.innermost(key), value);
  }

  loadSlot(bukkit: Bukkit, key: Key): Value {
    const own = bukkit.slots.get(key);
    if (own !== undefined) return own;
    const holder = this.holderOf(bukkit.parent, key);
    return (holder ? holder.slots.get(key) : this.variables.values[this.outermost(bukkit, key)]) as Value;
  }

  storeSlot(bukkit: Bukkit, key: Key, value: Value): void {
    const holder = this.holderOf(bukkit, key);
    if (holder) this.replace(holder, key, value);
    else this.variables.set(this.outermost(bukkit, key), value);
  }

  declareSlot(bukkit: Bukkit, key: Key, value: Value): void {
    if (bukkit.slots.has(key)) {
      const hint = "To change it, write box'Z slot R and then the value.";
      throw runtimeFault(`The BUKKIT already has a slot ${quote(String(key))}.`, undefined, hint);
    }
    bukkit.slots.set(key, value);
    this.memory.chargeBukkit(SLOT_BYTES + textBytes(key) + textBytes(value));
  }

  /** Outside any method, ME is the BUKKIT that is being built. */
  me(): Value {
    const me = this.variables.values[this.names.me.innermost] ?? this.open.at(-1)?.bukkit;
    if (me !== undefined) return me;
    throw runtimeFault("There is no ME here.", undefined, "ME is the BUKKIT in a call like box IZ f MKAY.");
  }

  openBukkit(bukkit: Bukkit, start: number): void {
    this.open.push({ bukkit, start });
    this.unhiddenFrom = start;
  }

  /** Ends the scope that starts at this index, and all that are inside it. */
  leave(start: number): void {
    this.variables.dropFrom(start);
    while (this.unhiddenFrom >= start && this.open.length > 0) {
      this.open.pop();
      this.unhiddenFrom = this.open.at(-1)?.start ?? 0;
    }
  }

  private replace(holder: Bukkit, key: Key, value: Value): void {
    const growth = textBytes(value) - textBytes(holder.slots.get(key) ?? null);
    holder.slots.set(key, value);
    if (growth !== 0) this.memory.chargeBukkit(growth);
  }

  /** Finds the BUKKIT or the ancestor that has a slot. */
  private holderOf(bukkit: Bukkit | undefined, key: Key, searched?: Set<Bukkit>): Bukkit | undefined {
    for (let holder = bukkit; holder !== undefined && !searched?.has(holder); holder = holder.parent) {
      if (holder.slots.has(key)) return holder;
      searched?.add(holder);
      this.meter.work(BUKKIT_BYTES);
    }
    return undefined;
  }

  private openHolderOf(key: Key): Bukkit | undefined {
    if (this.open.length === 0) return undefined;
    const index = this.names.find(String(key))?.innermost ?? UNDECLARED;
    // Open BUKKITs can share a long line of ancestors, which is searched only once.
    const searched = new Set<Bukkit>();
    for (let depth = this.open.length - 1; (this.open[depth]?.start ?? UNDECLARED) > index; depth--) {
      const holder = this.holderOf(this.open[depth]?.bukkit, key, searched);
      if (holder !== undefined) return holder;
    }
    return undefined;
  }

  private declared(key: Key): Name | undefined {
    const name = this.names.find(String(key));
    return name?.innermost === UNDECLARED ? undefined : name;
  }

  private innermost(key: Key): number {
    const name = this.declared(key);
    if (name === undefined) throw this.undeclared(String(key));
    return name.innermost;
  }

  /** As in lci, a slot that a BUKKIT lacks is looked for among the variables. */
  private outermost(bukkit: Bukkit, key: Key): number {
    const name = this.declared(key);
    if (name !== undefined) return name.outermost;
    const slots = [...bukkit.slots.keys()].slice(0, MAX_COMPARED_NAMES).map(String);
    const nearest = typeof key === "string" ? didYouMean(key, slots) : undefined;
    const hint = nearest ?? "A slot must be declared before it is used, as in box HAS A slot ITZ 1.";
    throw runtimeFault(`The BUKKIT has no slot ${quote(String(key))}.`, undefined, hint);
  }

  private undeclared(text: string): Fault {
    const declared = this.variables.names.slice(-MAX_COMPARED_NAMES).map((name) => name.text);
    const me = this.variables.values[this.names.me.innermost] ?? null;
    const hint =
      isBukkit(me) && this.holderOf(me, text)
        ? "A method reaches a slot of its BUKKIT through ME, as in ME'Z slot."
        : (didYouMean(text, declared) ??
          keywordHint(text) ??
          "Text needs double quotes. A name must be declared first, and lasts until the end of its block.");
    return runtimeFault(`Nothing called ${quote(text)} is declared.`, undefined, hint);
  }
}
