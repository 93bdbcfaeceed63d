/** No text has been read yet. */
export const START = 0;
/** A pattern has been found. */
export const FOUND = -1;

const UTF16_UNITS = 0x10000;

/**
 * Looks for many patterns in one pass over a text, by Aho and Corasick's method. A state stands for the longest start
 * of a pattern that the text so far ends with, so a text can be given in pieces.
 */
export class Automaton {
  /** All states share this one map, which takes a fraction of the memory that a map for each would. */
  private readonly edges = new Map<number, number>();
  /** For each state, the state of its longest proper ending. */
  private readonly fallbacks = [START];
  private readonly isMatch = [false];

  constructor(patterns: readonly string[]) {
    // The patterns grow one unit at a time together, since a state's fallback is shorter and must exist already.
    let growing = patterns.map((pattern) => ({ pattern, state: START }));
    for (let index = 0; growing.length > 0; index++) {
      growing = growing.filter(({ pattern }) => index < pattern.length);
      for (const each of growing) {
        each.state = this.extend(each.state, each.pattern.charCodeAt(index));
        if (index === each.pattern.length - 1) this.isMatch[each.state] = true;
      }
    }
  }

  /** Gives the state after `text`, or `FOUND`. */
  read(from: number, text: string): number {
    let state = from;
    for (let index = 0; index < text.length; index++) {
      state = this.next(state, text.charCodeAt(index));
      if (this.isMatch[state]) return FOUND;
    }
    return state;
  }

  private next(from: number, unit: number): number {
    for (let state = from; ; state = this.fallbacks[state] ?? START) {
      const target = this.edges.get(state * UTF16_UNITS + unit);
      if (target !== undefined || state === START) return target ?? START;
    }
  }

  private extend(parent: number, unit: number): number {
    const known = this.edges.get(parent * UTF16_UNITS + unit);
    if (known !== undefined) return known;
    const fallback = parent === START ? START : this.next(this.fallbacks[parent] ?? START, unit);
    const state = this.fallbacks.push(fallback) - 1;
    this.isMatch.push(this.isMatch[fallback] === true);
    this.edges.set(parent * UTF16_UNITS + unit, state);
    return state;
  }
}
