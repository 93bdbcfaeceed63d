import { type Graph, type Link, listPanel, NOTHING, tagOf } from "../kit/graph.js";
import { type Piece, spellPieces } from "../kit/spell.js";
import type { Cell, Panel } from "../kit/view.js";
import type { Reducer } from "./reducer.js";
import { FIRST_MARKER, FRAMES, KINDS, kindOf, operandOf, type Term } from "./terms.js";

/** The variables further out are counted, but a message has no room to show them. */
const SHOWN_VARIABLES = 16;
/** A variable further out than this keeps its number, since every view would have to walk to its value. */
const MAX_FOLLOWED_INDEX = 1024;

/** A term under `depth` lambdas that have been spelt. With no `variables`, its free variables keep their numbers. */
interface Part {
  readonly term: Term;
  readonly variables: Link | undefined;
  readonly depth: number;
  readonly role: "whole" | "function" | "argument";
}

export function inspect(code: Int32Array, reducer: Reducer, wanted: string): Panel[] {
  const { graph, term, variables, stack } = reducer;
  const spell = (part: Part): string => spellPieces(part, (each) => expand(code, reducer, each));
  const showClosure = (closure: Link): string => spell(partOf(graph, closure, "whole"));
  const showFrame = (frame: Link): string =>
    tagOf(frame) === FRAMES.UPDATE ? "(keep the value)" : showClosure(graph.first(frame));

  const cells: Cell[] = [];
  let omittedAfter = 0;
  for (let node = variables; node !== NOTHING; node = graph.second(node)) {
    const label = String(cells.length + 1);
    if (cells.length === SHOWN_VARIABLES) omittedAfter++;
    else cells.push({ key: label, label, value: showClosure(graph.first(node)) });
  }
  const value = spell({ term, variables: undefined, depth: 0, role: "whole" });
  return [
    { title: "Term", layout: "rows", cells: [{ key: "term", label: `next ${wanted}`, value }] },
    listPanel("Arguments", graph, stack, showFrame),
    { title: "Variables", layout: "rows", cells, omittedAfter },
  ];
}

function partOf(graph: Graph, closure: Link, role: Part["role"]): Part {
  const node = graph.first(closure) >= 0 ? graph.first(closure) : closure;
  return { term: ~graph.first(node), variables: graph.second(node), depth: 0, role };
}

function expand(code: Int32Array, reducer: Reducer, part: Part): Piece<Part>[] {
  const { term, variables, depth, role } = part;
  const operand = operandOf(code[term] ?? 0);
  switch (kindOf(code[term] ?? 0)) {
    case KINDS.LAMBDA: {
      const body: Part = { term: term + 1, variables, depth: depth + 1, role: "whole" };
      return role === "whole" ? ["λ", body] : ["(λ", body, ")"];
    }
    case KINDS.APPLICATION: {
      const pieces: Piece<Part>[] = [
        { ...part, term: term + 1, role: "function" },
        " ",
        { ...part, term: operand, role: "argument" },
      ];
      return role === "argument" ? ["(", ...pieces, ")"] : pieces;
    }
    case KINDS.VARIABLE:
      if (variables === undefined || operand < depth || operand > MAX_FOLLOWED_INDEX)
        return [`${operand + 1}`];
      return [partOf(reducer.graph, reducer.lookUp(variables, operand - depth), role)];
    case KINDS.UNREAD:
      return ["input"];
    case KINDS.MARKER:
      return [term === FIRST_MARKER ? "first" : "second"];
    default:
      return ["busy"];
  }
}
