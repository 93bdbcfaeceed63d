import { syntaxFault } from "../kit/diagnostic.js";
import { quote } from "../kit/text.js";
import { ASSIGNMENTS, expected, isName, type Token } from "./tokens.js";

export interface Definition {
  readonly name: string;
  readonly parameters: readonly string[];
  /** Maps each parameter to its index in `parameters`, which can be too long to search. */
  readonly positions: ReadonlyMap<string, number>;
}

interface Outline {
  readonly definitions: ReadonlyMap<string, Definition>;
  /** The tokens without the parameter lists, and without the `(a)` tokens that turned out to be comments. */
  readonly tokens: readonly Token[];
}

/** Reads the function headers first, because a call may come before its definition and needs its arity. */
export function findDefinitions(allTokens: readonly Token[]): Outline {
  const definitions = new Map<string, Definition>();
  const open: Definition[] = [];
  const tokens: Token[] = [];
  let skipUntil = 0;
  for (const [index, token] of allTokens.entries()) {
    if (index < skipUntil) continue;
    if (token.kind === "letter" && !open.at(-1)?.positions.has(letterOf(token))) continue;
    tokens.push(token);
    if (token.kind === "closer" && token.text.slice(1) === open.at(-1)?.name) open.pop();
    if (token.text !== "new") continue;

    const name = allTokens[index + 1] ?? { kind: "end", text: "", start: token.end, end: token.end };
    if (!isName(name)) throw expected("a name for the function", name);
    if (definitions.has(name.text))
      throw syntaxFault(`There is already a function ${quote(name.text)}.`, name);
    const parameters = readParameters(allTokens, index + 2);
    const positions = new Map(parameters.map((letter, position) => [letter, position]));
    const definition = { name: name.text, parameters, positions };
    definitions.set(definition.name, definition);
    open.push(definition);
    tokens.push(name);
    skipUntil = index + 2 + definition.parameters.length;
  }
  return { definitions, tokens };
}

function readParameters(tokens: readonly Token[], from: number): string[] {
  const letters = new Set<string>();
  for (let index = from; ; index++) {
    const token = tokens[index];
    const isAssigned = ASSIGNMENTS.includes(tokens[index + 1]?.text ?? "");
    if (token?.kind !== "letter" || isAssigned || letters.has(letterOf(token))) return [...letters];
    letters.add(letterOf(token));
  }
}

function letterOf(token: Token): string {
  return token.text.slice(1, -1);
}
