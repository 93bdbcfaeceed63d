import { randomInt } from "node:crypto";
import { type Database, hasRow } from "../db/schema.js";

/**
 * There are no vowels here, and no digits, which can be read as vowels. People also read a word from its consonants
 * alone, so the consonants that rude words need are left out too.
 */
export const ID_ALPHABET = "bdhmpqwz";
const ID_LENGTH = 8;
/** Stored challenges have ids from this wider alphabet. */
const ID = new RegExp(`^[23456789bcdfghjkmnpqrstvwxz]{${ID_LENGTH}}$`);

export function isChallengeId(text: string): boolean {
  return ID.test(text);
}

/** No letter follows itself, since some doubled letters are codes of their own. That leaves 6.6 million ids. */
export function newChallengeId(): string {
  let id = "";
  while (id.length < ID_LENGTH) {
    const letter = ID_ALPHABET.charAt(randomInt(ID_ALPHABET.length));
    if (!id.endsWith(letter)) id += letter;
  }
  return id;
}

/** Draws an id that no challenge has, and that no proposal is waiting to open under. */
export async function findFreeId(db: Database, draw: () => string = newChallengeId): Promise<string> {
  for (;;) {
    const id = draw();
    const isTaken =
      (await hasRow(db.selectFrom("judgings").where("challenge_id", "=", id))) ||
      (await hasRow(db.selectFrom("challenges").where("id", "=", id)));
    if (!isTaken) return id;
  }
}
