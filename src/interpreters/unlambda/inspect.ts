import { type Graph, type Link, listPanel, NOTHING, tagOf, valueOfAtom } from "../kit/graph.js";
import { type Piece, spellPieces } from "../kit/spell.js";
import type { View } from "../kit/view.js";
import { LINE_FEED } from "./characters.js";
import type { Evaluator } from "./evaluator.js";
import { FRAMES, LETTERS, TERMS } from "./terms.js";

/** Stands in a frame for the value that it waits for. */
const HOLE = "_";

export function inspect(
  { graph, applied, argument, frames }: Evaluator,
  currentByte: number | undefined,
): View {
  const show = (term: Link): string => spellPieces(term, (part) => expand(graph, part));
  const showFrame = (frame: Link): string => {
    const held = show(graph.first(frame));
    return tagOf(frame) === FRAMES.FUNCTION ? `\`${held} ${HOLE}` : `\`${HOLE} ${held}`;
  };
  const row = (label: string, value: string) => ({ key: label, label, value });
  const cells = [
    ...(applied === NOTHING
      ? [row("result", show(argument))]
      : [row("apply", show(applied)), row("to", show(argument))]),
    ...(currentByte === undefined ? [] : [row("read", showByte(currentByte))]),
  ];
  return {
    panels: [{ title: "Next", layout: "rows", cells }, listPanel("Waiting", graph, frames, showFrame)],
  };
}

/** Spells a value as an expression that would give it. */
function expand(graph: Graph, term: Link): Piece<Link>[] {
  const tag = tagOf(term);
  if (term < 0) return Object.keys(LETTERS).filter((letter) => LETTERS[letter] === tag);
  const first = graph.first(term);
  switch (tag) {
    case TERMS.S1:
      return ["`s", first];
    case TERMS.S2:
      return ["``s", first, graph.second(term)];
    case TERMS.K1:
      return ["`k", first];
    case TERMS.PROMISE:
      return ["`d", first];
    case TERMS.CONTINUATION:
      return ["<cont>"];
    case TERMS.PRINT:
      return [valueOfAtom(first) === LINE_FEED ? "r" : `.${showByte(valueOfAtom(first))}`];
    case TERMS.COMPARE:
      return [`?${showByte(valueOfAtom(first))}`];
    default:
      return ["`", first, graph.second(term)];
  }
}

function showByte(byte: number): string {
  const character = String.fromCharCode(byte);
  return /[!-~]/.test(character) ? character : `<${byte}>`;
}
