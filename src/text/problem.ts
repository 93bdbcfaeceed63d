/** Why something that a person gave could not be read. Readers return it in place of their result. */
export interface Problem {
  readonly kind: "problem";
  /** Worded for that person. */
  readonly problem: string;
}

export function problem(text: string): Problem {
  return { kind: "problem", problem: text };
}
