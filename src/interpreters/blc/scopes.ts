import { KINDS, kindOf, operandOf, PROGRAM, type Term, wordOf } from "./terms.js";

/** A capture is one word, which has a bit for this many variables. Those further out are kept, used or not. */
const CAPTURE_REACH = 28;
/** A closure copies at most this many variables, and shares the list from there on. */
const MAX_COPIES = 7;
/** Past this many copies in the whole source, closures share their lists, so that loading takes little memory. */
const MAX_TOTAL_COPIES = 2 ** 19;

/** The low bit of a capture. It is set if the rest of the list is shared, and clear if it is dropped. */
export const SHARES_REST = 1;
/** No more variables are to be looked at. Below this bit, a capture has a 1 for each to copy and a 0 for each to skip. */
export const CAPTURE_END = 1;
const SHARES_ALL = (CAPTURE_END << 1) | SHARES_REST;

/** A scope is a list of lambdas, nearest first. A lambda's own term is the scope of its body, and copies come after. */
type Scope = number;
const EMPTY: Scope = 0;

/**
 * Works out which variables each closure keeps. A closure that kept all those around it would hold on to values
 * that it can never use, and a long-running program would then need many times the memory.
 */
export class Scopes {
  /** The program's code, in which a variable's operand is its position among the variables that are kept. */
  readonly code: Int32Array;
  /** For each argument, how its variables are taken from those of its application. */
  readonly captures: Int32Array;
  /** How many lambdas are around each term. */
  private readonly depths: Int32Array;
  private readonly scopes: Int32Array;
  /** For each scope, its nearest lambda and the scope after that. */
  private readonly lambdas: Int32Array;
  private readonly outerScopes: Int32Array;
  private scopeCount: number;

  constructor(parsed: Int32Array) {
    const { length } = parsed;
    this.code = parsed.slice();
    this.captures = new Int32Array(length).fill(SHARES_ALL);
    this.depths = new Int32Array(length);
    this.scopes = new Int32Array(length);
    this.lambdas = new Int32Array(length + Math.min(MAX_COPIES * length, MAX_TOTAL_COPIES));
    this.outerScopes = new Int32Array(this.lambdas.length);
    this.scopeCount = length;
    this.resolve(findUses(parsed, this.depths));
  }

  /** Gives the source's number for each variable that a term of the program keeps, up to `maxCount` of them. */
  numbersAt(term: Term, maxCount: number): number[] {
    const numbers: number[] = [];
    for (let scope = this.scopes[term] ?? EMPTY; scope !== EMPTY && numbers.length < maxCount; ) {
      numbers.push((this.depths[term] ?? 0) - (this.depths[this.lambdas[scope] ?? 0] ?? 0));
      scope = this.outerScopes[scope] ?? EMPTY;
    }
    return numbers;
  }

  private resolve(uses: Uses): void {
    const { code, scopes, lambdas, outerScopes } = this;
    for (let term = PROGRAM; term < code.length; term++) {
      const word = code[term] ?? 0;
      let scope = scopes[term] ?? EMPTY;
      if (kindOf(word) === KINDS.VARIABLE) {
        const lambda = uses.outermost[term] ?? 0;
        let position = 0;
        for (; lambdas[scope] !== lambda; position++) scope = outerScopes[scope] ?? EMPTY;
        code[term] = wordOf(KINDS.VARIABLE, position);
        uses.next[lambda] = uses.next[term] ?? 0;
        continue;
      }
      // A function always ends in a variable, so the term after one is an argument.
      if (kindOf(code[term - 1] ?? 0) === KINDS.VARIABLE) scope = this.narrow(term, scope, uses);
      scopes[term] = scope;
      if (kindOf(word) === KINDS.APPLICATION) {
        scopes[term + 1] = scope;
        scopes[operandOf(word)] = scope;
      } else {
        lambdas[term] = term;
        outerScopes[term] = scope;
        scopes[term + 1] = term;
      }
    }
  }

  /** Sets an argument's capture, and returns the scope that it makes. */
  private narrow(argument: Term, whole: Scope, { ends, outermost, next }: Uses): Scope {
    const { lambdas, outerScopes } = this;
    if (this.scopeCount + MAX_COPIES > lambdas.length) return whole;
    const first = this.scopeCount;
    // `count`, `copyCount` and `rest` follow the last variable that is dropped, since all after it can be shared.
    let [mask, usedCount, count, copyCount, rest] = [0, 0, 0, 0, whole];
    for (let position = 0, scope = whole; scope !== EMPTY && position < CAPTURE_REACH; position++) {
      const lambda = lambdas[scope] ?? 0;
      scope = outerScopes[scope] ?? EMPTY;
      if (lambda < (outermost[argument] ?? 0)) {
        [count, copyCount, rest] = [position, usedCount, EMPTY];
        break;
      }
      if ((next[lambda] ?? 0) >= (ends[argument] ?? 0))
        [count, copyCount, rest] = [position + 1, usedCount, scope];
      else if (usedCount === MAX_COPIES) break;
      else {
        mask |= 1 << position;
        lambdas[first + usedCount++] = lambda;
      }
    }
    const choices = (CAPTURE_END << count) | (mask & ((1 << count) - 1));
    this.captures[argument] = (choices << 1) | (rest === EMPTY ? 0 : SHARES_REST);
    this.scopeCount += copyCount;
    for (let copy = first; copy < this.scopeCount; copy++)
      outerScopes[copy] = copy + 1 < this.scopeCount ? copy + 1 : rest;
    return copyCount === 0 ? rest : first;
  }
}

/** Each of these has an entry for every term. */
interface Uses {
  /** The first term that is not part of this one. */
  readonly ends: Int32Array;
  /** The outermost lambda whose variable the term uses. For a variable, that is its own. */
  readonly outermost: Int32Array;
  /** For a lambda, the first use of its variable that has not been resolved. For a variable, the use after it. */
  readonly next: Int32Array;
}

function findUses(code: Int32Array, depths: Int32Array): Uses {
  const { length } = code;
  const [ends, outermost] = [new Int32Array(length), new Int32Array(length)];
  const next = new Int32Array(length).fill(length);
  const lambdaAtDepth: Term[] = [];
  for (let term = PROGRAM; term < length; term++) {
    const word = code[term] ?? 0;
    const depth = depths[term] ?? 0;
    if (kindOf(word) === KINDS.VARIABLE) outermost[term] = lambdaAtDepth[depth - 1 - operandOf(word)] ?? 0;
    else if (kindOf(word) === KINDS.APPLICATION) {
      depths[term + 1] = depth;
      depths[operandOf(word)] = depth;
    } else {
      depths[term + 1] = depth + 1;
      lambdaAtDepth[depth] = term;
    }
  }
  for (let term = length - 1; term >= PROGRAM; term--) {
    const word = code[term] ?? 0;
    if (kindOf(word) === KINDS.VARIABLE) {
      const lambda = outermost[term] ?? 0;
      ends[term] = term + 1;
      next[term] = next[lambda] ?? 0;
      next[lambda] = term;
    } else {
      const lastPart = kindOf(word) === KINDS.APPLICATION ? operandOf(word) : term + 1;
      ends[term] = ends[lastPart] ?? 0;
      outermost[term] = Math.min(outermost[term + 1] ?? 0, outermost[lastPart] ?? 0);
    }
  }
  return { ends, outermost, next };
}
