/**
 * Every expression and value is a link, whose tag says what it is. A built-in function is an atom that holds the
 * offset of its letter in the source. That atom is the origin of a function that is made from it.
 */
export const TERMS = {
  /** An application in the source that has another inside it: the function and the argument. */
  APPLICATION: 0,
  /** An application of one value to another. This and the tag above are the only terms that are not values. */
  CALL: 1,
  S: 2,
  /** `` `sx ``: x and the origin. */
  S1: 3,
  /** ``` ``sxy ```: x and y. It has no room for an origin. */
  S2: 4,
  K: 5,
  /** `` `kx ``: x and the origin. */
  K1: 6,
  I: 7,
  V: 8,
  /** The hot loop leaves this function and those below to the machine. */
  D: 9,
  /** The expression that is held back, and the origin. */
  PROMISE: 10,
  C: 11,
  /** The frames and the origin. */
  CONTINUATION: 12,
  /** `.x`: an atom of the byte, and the origin. */
  PRINT: 13,
  /** `?x`: an atom of the byte, and the origin. */
  COMPARE: 14,
  READ: 15,
  REPRINT: 16,
  EXIT: 17,
} as const;

/** What waits for a value is a list of frames. Each holds a term and the frames after it, and never changes. */
export const FRAMES = {
  /** The value is a function, and the term is its argument, which may not have been evaluated. */
  ARGUMENT: 0,
  /** The value is an argument, and the term is its function. */
  FUNCTION: 1,
} as const;

/** The functions that are written as one character. */
export const LETTERS: Readonly<Record<string, number>> = {
  s: TERMS.S,
  k: TERMS.K,
  i: TERMS.I,
  v: TERMS.V,
  d: TERMS.D,
  c: TERMS.C,
  e: TERMS.EXIT,
  "@": TERMS.READ,
  "|": TERMS.REPRINT,
};
