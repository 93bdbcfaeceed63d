import { setImmediate as giveWay } from "node:timers/promises";
import { characterStart } from "../../interpreters/kit/text.js";
import { Automaton, FOUND, START } from "./automaton.js";
import { readingsOf } from "./readings.js";
import { patternsOf } from "./word-list.js";

/** Discord's own forms of an invite, and the sites that only redirect to one. */
const INVITE_LINKS = [
  "discord.gg",
  "discord.com/invite",
  "discordapp.com/invite",
  "discord.com/servers",
  "discord.me",
  "discord.io",
  "dsc.gg",
  "invite.gg",
].map((start) => `*${start}/*`);

/** Lists of this many characters in all stay prepared, which takes about 10 MB at worst. */
const MAX_PREPARED_LENGTH = 60_000;
/** A long text is read this many characters at a time, so that other servers' messages can pass in between. */
const PIECE_LENGTH = 4096;

/** Tells whether a text matches. Its time grows with the text alone, however long or unlucky the list is. */
export type Filter = (text: string) => Promise<boolean>;

/** The filters by their entries, with the one that was used longest ago first. */
const prepared = new Map<string, Filter>();
let preparedLength = 0;

/** Returns undefined if there is nothing to hide. */
export function filterOf(words: readonly string[], hidesInvites: boolean): Filter | undefined {
  const entries = [...words, ...(hidesInvites ? INVITE_LINKS : [])];
  if (entries.length === 0) return undefined;
  const key = entries.join("\n");
  const filter = prepared.get(key) ?? prepare(entries);
  if (!prepared.delete(key)) preparedLength += key.length;
  prepared.set(key, filter);
  for (const oldKey of prepared.keys()) {
    if (preparedLength <= MAX_PREPARED_LENGTH) break;
    prepared.delete(oldKey);
    preparedLength -= oldKey.length;
  }
  return filter;
}

function prepare(entries: readonly string[]): Filter {
  const automaton = new Automaton(entries.flatMap(patternsOf));
  return async (text) => {
    const places = [START, START].map((state) => ({ state, isAfterSpace: false }));
    for await (const piece of piecesOf(` ${text} `)) {
      const readings = readingsOf(piece);
      for (const [index, place] of places.entries()) {
        const reading = (place.isAfterSpace ? readings[index]?.trimStart() : readings[index]) ?? "";
        place.state = automaton.read(place.state, reading);
        if (place.state === FOUND) return true;
        if (reading !== "") place.isAfterSpace = reading.endsWith(" ");
      }
    }
    return false;
  };
}

/** Cuts at a space where one is near, so that a letter keeps its accent. */
async function* piecesOf(text: string): AsyncGenerator<string> {
  let rest = text;
  while (rest.length > PIECE_LENGTH) {
    const space = rest.lastIndexOf(" ", PIECE_LENGTH);
    const end = space > PIECE_LENGTH / 2 ? space : characterStart(rest, PIECE_LENGTH);
    yield rest.slice(0, end);
    rest = rest.slice(end);
    await giveWay();
  }
  yield rest;
}
