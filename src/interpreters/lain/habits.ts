// Newcomers write statements from other languages. These hints say how LAIN does each of them.
import { type Diagnostic, locateInSource } from "../kit/diagnostic.js";

const BRANCH_HINT =
  "LAIN has no if and no loops. Compute a line's number and go there: t = n min 1; then t = t + 7; then goto t; goes to line 7 if n is 0, and to line 8 if n is more.";
const PRINT_HINT =
  "LAIN has no print. Write the value over the next line: line # x; and then a line such as ?";
const BRANCH_WORD = /^\s*(?:if|else|elif|unless|while|for)\b/i;
const PRINT_WORD = /^\s*(?:print|println|printf|echo|puts|out)\b/i;
/** Prose may start with "if" too, so a line that prints itself must also compare or jump to get a warning. */
const PRINTED_BRANCH = /^[ \t]*(?:if|while)\b[^;\n]*$/gm;
const CODE_LIKE = /[<>=]|\bgoto\b/;

export function hintForHabit(line: string): string | undefined {
  return BRANCH_WORD.test(line) ? BRANCH_HINT : PRINT_WORD.test(line) ? PRINT_HINT : undefined;
}

/** Finds a line such as `if n > 0`, which is no error, because a line without a semicolon prints itself. */
export function findPrintedBranch(source: string): Diagnostic | undefined {
  for (const { 0: line, index: start } of source.matchAll(PRINTED_BRANCH)) {
    if (!CODE_LIKE.test(line)) continue;
    const location = locateInSource(source, { start, end: start + line.length });
    return { message: "This line has no semicolon, so it prints itself.", hint: BRANCH_HINT, ...location };
  }
  return undefined;
}
