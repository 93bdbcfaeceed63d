// Wherever a language is stored, it is one string. An own language's id says enough to describe it without the
// database: `moo@python.5f1c…` is one version of the language "moo", which runs on the Python engine.

export const ENGINES = ["python", "javascript", "wasi"] as const;
export type Engine = (typeof ENGINES)[number];

/** With a name of this length, an id still leaves room in a button's id, which holds 100 characters. */
export const MAX_NAME_LENGTH = 20;
/** The key is random, and at this length nobody guesses another server's. */
export const VERSION_KEY_BYTES = 10;

export interface OwnId {
  /** A name has no `@`, no `:` and no white space. */
  readonly name: string;
  /** An engine, or the id of the built-in language under a table. */
  readonly runsOn: string;
  /** Hexadecimal digits that tell this version from every other. */
  readonly versionKey: string;
}

export function writeOwnId({ name, runsOn, versionKey }: OwnId): string {
  return `${name}@${runsOn}.${versionKey}`;
}

/** Returns undefined for the id of a built-in language. */
export function readOwnId(id: string): OwnId | undefined {
  const [, name, runsOn, versionKey] = /^([^@]+)@([a-z\d]+)\.([\da-f]+)$/.exec(id) ?? [];
  return name && runsOn && versionKey ? { name, runsOn, versionKey } : undefined;
}

export function isOwnId(id: string): boolean {
  return id.includes("@");
}
