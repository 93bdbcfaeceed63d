import pg from "pg";

/** The server keeps a plan of some 40 KB for each prepared statement, on each connection. A run needs about 25. */
export const MAX_PREPARED_STATEMENTS = 80;
/** A statement is prepared when it comes again. This many texts are remembered, since a list's length is part of one. */
const MAX_REMEMBERED_TEXTS = 200;

/** A connection that has PostgreSQL plan each repeated statement only once, which is most of a short query's cost. */
export class PreparingClient extends pg.Client {
  /** This stays off behind a pooler, which may give the next statement to a server process that never prepared it. */
  mayPrepare = false;
  private readonly seenTexts = new Set<string>();
  private readonly namesByText = new Map<string, string>();

  // `query` has many overloads, and this passes each of them on with its own result.
  override query(...args: unknown[]): never {
    const [text, values, callback] = args;
    // A text with no values may hold several statements, which cannot be prepared.
    const isSingle = typeof text === "string" && Array.isArray(values) && values.length > 0;
    const name = this.mayPrepare && isSingle ? this.nameOf(text) : undefined;
    const given = name === undefined ? args : [{ name, text }, values, callback];
    return Reflect.apply(super.query, this, given) as never;
  }

  private nameOf(text: string): string | undefined {
    const { namesByText, seenTexts } = this;
    if (namesByText.has(text) || namesByText.size >= MAX_PREPARED_STATEMENTS) return namesByText.get(text);
    if (seenTexts.delete(text)) return namesByText.set(text, `tarpit_${namesByText.size}`).get(text);
    if (seenTexts.size >= MAX_REMEMBERED_TEXTS) seenTexts.clear();
    seenTexts.add(text);
    return undefined;
  }
}
