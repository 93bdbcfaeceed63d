/** A reader returns a problem in place of its result, when it cannot read what a person gave. */
export interface Problem {
  readonly kind: "problem";
  /** The text is worded for that person. */
  readonly problem: string;
}

export function problem(text: string): Problem {
  return { kind: "problem", problem: text };
}
