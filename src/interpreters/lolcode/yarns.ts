import { type Span, syntaxFault } from "../kit/diagnostic.js";
import { isCharacter } from "../kit/text.js";
import type { Token } from "./tokens.js";

/** A `:{name}` inside a text. */
export interface Insertion extends Span {
  readonly name: string;
}

const SIMPLE_ESCAPES: Readonly<Record<string, string>> = {
  ")": "\n",
  ">": "\t",
  o: "\x07",
  '"': '"',
  ":": ":",
};
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "{": "}", "[": "]" };
const COLON_HINT = "A colon starts an escape. For a plain one, write two (::).";

/** Cuts a literal into its texts and the insertions between them. The first and the last part are texts. */
export function readYarn(token: Token): (string | Insertion)[] {
  const body = token.text.slice(1, -1);
  const parts: (string | Insertion)[] = [];
  let [text, from] = ["", 0];
  for (let colon = body.indexOf(":"); colon >= 0; colon = body.indexOf(":", from)) {
    text += body.slice(from, colon);
    const opener = body.charAt(colon + 1);
    const closer = CLOSERS[opener];
    if (closer === undefined) {
      text += SIMPLE_ESCAPES[opener] ?? `:${opener}`;
      from = colon + 2;
      continue;
    }
    from = body.indexOf(closer, colon) + 1;
    const span = { start: token.start + 1 + colon, end: token.start + 1 + (from || colon + 2) };
    if (from === 0) throw syntaxFault(`This :${opener} has no ${closer} after it.`, span, COLON_HINT);
    const inside = body.slice(colon + 2, from - 1);
    if (opener === "{") {
      parts.push(text, { name: inside, ...span });
      text = "";
    } else text += characterFor(opener, inside, span);
  }
  return [...parts, text + body.slice(from)];
}

function characterFor(opener: string, inside: string, span: Span): string {
  if (opener === "[") {
    const hint = "Type the character itself, or give its number in hexadecimal, as in :(20AC).";
    throw syntaxFault("Tarpit does not know characters by their Unicode names.", span, hint);
  }
  const codePoint = /^[\da-f]+$/i.test(inside) ? Number.parseInt(inside, 16) : -1;
  if (isCharacter(codePoint)) return String.fromCodePoint(codePoint);
  throw syntaxFault("This is not the hexadecimal number of a character.", span, COLON_HINT);
}
