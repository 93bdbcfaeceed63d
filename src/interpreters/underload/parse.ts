import { syntaxFault } from "../kit/fault.js";

/** The source, with what a step needs to know about each index of it and the one past its end. */
export interface Program {
  readonly source: string;
  /** Where the innermost parentheses around an index close, or the end of the source. */
  readonly groupEnds: Int32Array;
  /** The first index from this one on that is not white space. */
  readonly nextCommands: Int32Array;
}

/** Only the parentheses can be checked: any other text may be data. */
export function parse(source: string): Program {
  checkParentheses(source);
  const groupEnds = new Int32Array(source.length + 1).fill(source.length);
  const nextCommands = groupEnds.slice();
  const ends: number[] = [];
  for (let index = source.length - 1, command = source.length; index >= 0; index--) {
    const character = source.charAt(index);
    if (character === ")") ends.push(index);
    if (character === "(") ends.pop();
    if (character.trim() !== "") command = index;
    groupEnds[index] = ends.at(-1) ?? source.length;
    nextCommands[index] = command;
  }
  return { source, groupEnds, nextCommands };
}

function checkParentheses(source: string): void {
  const open: number[] = [];
  for (let start = 0; start < source.length; start++) {
    if (source[start] === "(") open.push(start);
    if (source[start] === ")" && open.pop() === undefined) {
      throw syntaxFault("This ) has no ( before it.", { start, end: start + 1 });
    }
  }
  const start = open.at(-1);
  if (start !== undefined) throw syntaxFault("This ( is never closed.", { start, end: start + 1 });
}
