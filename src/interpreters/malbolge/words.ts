/** A word has ten trits, and memory has a cell for each word. */
export const CELL_COUNT = 3 ** 10;
/** The crazy operation is looked up five trits at a time. */
const HALF_WORD = 3 ** 5;
const TOP_TRIT = 3 ** 9;

/** Only a cell that holds a printable character can be run. */
const FIRST_CHARACTER = 33;
const LAST_CHARACTER = 126;
export const CHARACTER_COUNT = 94;

/** An instruction is its cell plus its address, modulo 94. The names are the debugger's. */
export const INSTRUCTIONS = {
  jump: 4,
  write: 5,
  read: 23,
  rotate: 39,
  point: 40,
  crazy: 62,
  nop: 68,
  halt: 81,
} as const;

/** What each printable character becomes once it has been run. */
export const ENCRYPTION =
  "5z]&gqtyfr$(we4{WP)H-Zn,[%\\3dL+Q;>U!pJS72FhOA1CB6v^=I_0/8|jsb9m<.TVac`uY*MK'X~xDl}REokN:#?G\"i@";

/** The crazy operation on one trit, at 3 times the cell's trit plus that of A. */
const CRAZY_TRITS = [1, 0, 0, 1, 0, 2, 2, 2, 1];

interface Tables {
  /** The crazy operation on half words, at `HALF_WORD` times the cell's half plus that of A. */
  readonly crazyHalves: Uint8Array;
  /** `ENCRYPTION`, by the code of the character. */
  readonly encryption: Uint8Array;
  /** Each sum of an address and a character, modulo 94. Looking it up is quicker than dividing. */
  readonly remainders: Uint8Array;
}

let tables: Tables | undefined;

export function getTables(): Tables {
  tables ??= {
    crazyHalves: buildCrazyHalves(),
    encryption: Uint8Array.from(" ".repeat(FIRST_CHARACTER) + ENCRYPTION, (character) =>
      character.charCodeAt(0),
    ),
    remainders: new Uint8Array(CELL_COUNT + LAST_CHARACTER).map((_, sum) => sum % CHARACTER_COUNT),
  };
  return tables;
}

export function rotate(word: number): number {
  return ((word / 3) | 0) + (word % 3) * TOP_TRIT;
}

/** `halves` comes from `getTables`, which a hot loop calls only once. */
export function crazy(halves: Uint8Array, a: number, cell: number): number {
  const aHigh = (a / HALF_WORD) | 0;
  const cellHigh = (cell / HALF_WORD) | 0;
  const low = halves[(cell - cellHigh * HALF_WORD) * HALF_WORD + a - aHigh * HALF_WORD] ?? 0;
  return (halves[cellHigh * HALF_WORD + aHigh] ?? 0) * HALF_WORD + low;
}

function buildCrazyHalves(): Uint8Array {
  let table = Uint8Array.of(0);
  // Each round puts one more trit below those that the table has.
  for (let size = 1; size < HALF_WORD; size *= 3) {
    const larger = new Uint8Array(9 * size * size);
    for (let cell = 0, index = 0; cell < 3 * size; cell++) {
      for (let a = 0; a < 3 * size; a++) {
        const high = table[Math.trunc(cell / 3) * size + Math.trunc(a / 3)] ?? 0;
        larger[index++] = 3 * high + (CRAZY_TRITS[3 * (cell % 3) + (a % 3)] ?? 0);
      }
    }
    table = larger;
  }
  return table;
}

export function isPrintable(value: number): boolean {
  return value >= FIRST_CHARACTER && value <= LAST_CHARACTER;
}

/** Names the instruction that a printable value is at an address, if it is one of the eight. */
export function nameAt(address: number, value: number): string | undefined {
  const code = (address + value) % CHARACTER_COUNT;
  return Object.entries(INSTRUCTIONS).find(([, each]) => each === code)?.[0];
}

/** Gives the character that is this instruction at this address. */
export function characterFor(code: number, address: number): string {
  const offset =
    (code + 2 * CHARACTER_COUNT - FIRST_CHARACTER - (address % CHARACTER_COUNT)) % CHARACTER_COUNT;
  return String.fromCharCode(FIRST_CHARACTER + offset);
}
