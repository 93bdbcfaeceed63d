import { type Graph, type Link, listPanel, NOTHING, tagOf } from "../kit/graph.js";
import { type Piece, spellPieces } from "../kit/spell.js";
import type { Panel } from "../kit/view.js";
import type { Program } from "./parse.js";
import type { Reducer } from "./reducer.js";
import { FIRST_MARKER, FRAMES, KINDS, kindOf, operandOf, PROGRAM, type Term } from "./terms.js";

/** A view looks at this many of a closure's variables. A message has no room for the values of more. */
const SHOWN_VARIABLES = 24;

/** A term inside a closure, under `depth` of the closure's own lambdas. */
interface Part {
  readonly term: Term;
  /** The closures of the variables, by their numbers. A variable that is not here is spelt as its number. */
  readonly values: ReadonlyMap<number, Link>;
  readonly depth: number;
  readonly role: "whole" | "function" | "argument";
}

export function inspect(
  program: Program,
  { graph, term, variables, stack }: Reducer,
  wanted: string,
): Panel[] {
  const spell = (part: Part): string => spellPieces(part, (each) => expand(program, graph, each));
  const showClosure = (closure: Link): string => spell(partOf(program, graph, closure, "whole"));
  const showFrame = (frame: Link): string =>
    tagOf(frame) === FRAMES.UPDATE ? "(keep the value)" : showClosure(graph.first(frame));
  const value = spell({ term, values: new Map(), depth: 0, role: "whole" });
  const cells = Array.from(valuesOf(program, graph, term, variables), ([number, closure]) => {
    return { key: String(number), label: String(number), value: showClosure(closure) };
  });
  return [
    { title: "Term", layout: "rows", cells: [{ key: "term", label: wanted, value }] },
    listPanel("Arguments", graph, stack, showFrame),
    { title: "Variables", layout: "rows", cells },
  ];
}

function valuesOf({ scopes }: Program, graph: Graph, term: Term, variables: Link): Map<number, Link> {
  // The built-in terms keep all of their variables, which are never more than three.
  const numbers = term < PROGRAM ? [1, 2, 3] : scopes.numbersAt(term, SHOWN_VARIABLES);
  const values = new Map<number, Link>();
  let node = variables;
  for (const number of numbers) {
    if (node === NOTHING) break;
    values.set(number, graph.first(node));
    node = graph.second(node);
  }
  return values;
}

function partOf(program: Program, graph: Graph, closure: Link, role: Part["role"]): Part {
  const node = graph.first(closure) >= 0 ? graph.first(closure) : closure;
  const term = ~graph.first(node);
  return { term, values: valuesOf(program, graph, term, graph.second(node)), depth: 0, role };
}

function expand(program: Program, graph: Graph, part: Part): Piece<Part>[] {
  const { term, values, depth, role } = part;
  const word = program.code[term] ?? 0;
  switch (kindOf(word)) {
    case KINDS.LAMBDA: {
      const body: Part = { term: term + 1, values, depth: depth + 1, role: "whole" };
      return role === "whole" ? ["λ", body] : ["(λ", body, ")"];
    }
    case KINDS.APPLICATION: {
      const pieces: Piece<Part>[] = [
        { ...part, term: term + 1, role: "function" },
        " ",
        { ...part, term: operandOf(word), role: "argument" },
      ];
      return role === "argument" ? ["(", ...pieces, ")"] : pieces;
    }
    case KINDS.VARIABLE: {
      const number = operandOf(word) + 1;
      const closure = values.get(number - depth);
      return [closure === undefined ? String(number) : partOf(program, graph, closure, role)];
    }
    case KINDS.UNREAD:
      return ["input"];
    case KINDS.MARKER:
      return [term === FIRST_MARKER ? "first" : "second"];
    default:
      return ["busy"];
  }
}
