import type { Meter } from "../host/meter.js";
import { runtimeFault } from "../kit/diagnostic.js";
import { add, type Int } from "../kit/integers.js";
import { type AddressKey, addressKey, sparseCellBytes } from "../kit/sparse.js";
import { sizeOf } from "../kit/values.js";
import { type Cell, type Panel, showValue } from "../kit/view.js";

/** A heap with more cells than this shows only the addresses around the last store. */
const SHOWN_CELLS = 32;

export interface HeapState {
  readonly cells: ReadonlyMap<AddressKey, Int>;
  readonly highest: Int;
  readonly lastStored: Int;
}

/** Only the cells that were stored take memory, however far apart they are. */
export class Heap {
  private cells = new Map<AddressKey, Int>();
  private highest: Int = -1;
  private lastStored: Int = 0;

  constructor(private readonly meter: Meter) {}

  store(address: Int, value: Int): void {
    if (address < 0)
      throw runtimeFault(`The heap has no address ${showValue(address)}: addresses start at 0.`);
    const key = addressKey(address);
    const old = this.cells.get(key);
    this.meter.allocate((old === undefined ? sparseCellBytes(key) : 0) + sizeOf(value) - sizeOf(old));
    this.cells.set(key, value);
    if (address > this.highest) this.highest = address;
    this.lastStored = address;
  }

  retrieve(address: Int): Int {
    if (address >= 0 && address <= this.highest) return this.cells.get(addressKey(address)) ?? 0;
    throw runtimeFault(
      `Nothing is stored at heap address ${showValue(address)}.`,
      undefined,
      "An unset cell reads as 0 only between address 0 and the highest one stored.",
    );
  }

  inspect(): Panel {
    const cells = this.shownAddresses().flatMap((address): Cell[] => {
      const value = this.cells.get(addressKey(address));
      if (value === undefined) return [];
      const label = showValue(address);
      return [{ key: label, label, value: showValue(value), isCurrent: address === this.lastStored }];
    });
    return { title: "Heap", layout: "rows", cells, omittedAfter: this.cells.size - cells.length };
  }

  snapshot(): HeapState {
    return { cells: new Map(this.cells), highest: this.highest, lastStored: this.lastStored };
  }

  restore(state: HeapState): void {
    this.cells = new Map(state.cells);
    this.highest = state.highest;
    this.lastStored = state.lastStored;
  }

  private shownAddresses(): Int[] {
    const { cells, lastStored } = this;
    if (cells.size <= SHOWN_CELLS) {
      const addresses = Array.from(cells.keys(), (key) =>
        typeof key === "number" ? key : BigInt(`0x${key}`),
      );
      return addresses.sort((a, b) => (a < b ? -1 : 1));
    }
    if (typeof lastStored === "bigint") return [lastStored];
    return Array.from({ length: SHOWN_CELLS }, (_, index) => add(lastStored, index - SHOWN_CELLS / 2));
  }
}
