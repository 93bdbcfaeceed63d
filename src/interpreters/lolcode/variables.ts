import { runtimeFault } from "../kit/diagnostic.js";
import { quote } from "../kit/text.js";
import type { Memory } from "./memory.js";
import { textBytes, type Value } from "./values.js";

export const VARIABLE_BYTES = 32;
/** A name that is not in the source costs this much more than its text. */
const MADE_NAME_BYTES = 96;
export const UNDECLARED = -1;

/** A name knows the variables that have it, so finding one takes no search. */
export interface Name {
  readonly text: string;
  /** What a variable of this name costs. */
  readonly bytes: number;
  /** Indexes in `Variables.values`. The outermost is stale while the innermost is `UNDECLARED`. */
  innermost: number;
  outermost: number;
}

const isMade = (name: Name): boolean => name.bytes > VARIABLE_BYTES;

export class Names {
  private releasedBytes = 0;
  private readonly byText = new Map<string, Name>();
  readonly it: Name = this.inSource("IT");
  readonly me: Name = this.inSource("ME");

  find(text: string): Name | undefined {
    return this.byText.get(text);
  }

  inSource(text: string): Name {
    return this.find(text) ?? this.add(text, VARIABLE_BYTES);
  }

  /** Gives the name that SRS has computed. */
  made(text: string): Name {
    return this.find(text) ?? this.add(text, VARIABLE_BYTES + MADE_NAME_BYTES + textBytes(text));
  }

  /**
   * Made names that have no variable left go in batches, whose size grows with the table. A large `Map` slows down
   * when one key comes and goes, as a name that is declared in a loop would.
   */
  release(name: Name): void {
    if (!isMade(name)) return;
    this.releasedBytes += name.bytes;
    if (this.releasedBytes < this.byText.size * VARIABLE_BYTES) return;
    this.releasedBytes = 0;
    for (const each of this.byText.values()) {
      if (isMade(each) && each.innermost === UNDECLARED) this.byText.delete(each.text);
    }
  }

  private add(text: string, bytes: number): Name {
    const name = { text, bytes, innermost: UNDECLARED, outermost: UNDECLARED };
    this.byText.set(text, name);
    return name;
  }
}

/**
 * Every variable of every open scope, the newest last. A function sees its caller's variables, so a name always means
 * its newest variable. Each scope starts with its own IT, and the newest IT therefore marks where this scope starts.
 */
export class Variables {
  readonly names: Name[] = [];
  readonly values: Value[] = [];
  /** For each variable, the index of the one that it hides. */
  private readonly hidden: number[] = [];

  constructor(
    private readonly table: Names,
    private readonly memory: Memory,
  ) {}

  get scopeStart(): number {
    return this.table.it.innermost;
  }

  enterScope(): void {
    this.add(this.table.it, null);
    this.memory.charge(VARIABLE_BYTES);
  }

  declare(name: Name, value: Value): void {
    if (name.innermost >= this.scopeStart) {
      const hint = "To change it, write its name, then R, then the value.";
      throw runtimeFault(`The variable ${quote(name.text)} is already declared.`, undefined, hint);
    }
    this.add(name, value);
    this.memory.charge(name.bytes + textBytes(value));
  }

  set(index: number, value: Value): void {
    const growth = textBytes(value) - textBytes(this.values[index] ?? null);
    this.values[index] = value;
    if (growth !== 0) this.memory.charge(growth);
  }

  /** Ends every variable from this index on. */
  dropFrom(index: number): void {
    let bytes = 0;
    while (this.values.length > index) {
      const name = this.names.pop() as Name;
      bytes += name.bytes + textBytes(this.values.pop() ?? null);
      name.innermost = this.hidden.pop() ?? UNDECLARED;
      if (name.innermost === UNDECLARED) this.table.release(name);
    }
    this.memory.release(bytes);
  }

  /** Adds a variable without metering it, as restoring a snapshot must. */
  add(name: Name, value: Value): void {
    const index = this.values.length;
    if (name.innermost === UNDECLARED) name.outermost = index;
    this.hidden.push(name.innermost);
    this.names.push(name);
    this.values.push(value);
    name.innermost = index;
  }
}
