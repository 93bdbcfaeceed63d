import { type Fault, type Span, syntaxFault } from "../kit/diagnostic.js";
import { quote } from "../kit/text.js";
import { COMMANDS, type Instruction, Op } from "./instruction.js";
import { VARIABLE_NAMES, variableReference } from "./values.js";

/** Matches white space, a comment, a string, a character literal or a number, and otherwise one character. */
const TOKEN = /\s+|\{[^}]*\}|"[^"]*"|'.|[0-9]+|./gsu;
const UNFINISHED: Readonly<Record<string, string>> = {
  "{": "This comment is never closed.",
  '"': "This string is never closed.",
  "'": "A character must follow this quote.",
};

export function parse(source: string): Instruction[] {
  const instructions: Instruction[] = [];
  const openLambdas: Instruction[] = [];
  for (const { 0: token, index: start } of source.matchAll(TOKEN)) {
    if (/^(?:\s|\{.)/s.test(token)) continue;
    const instruction = readToken(token, { start, end: start + token.length });
    instructions.push(instruction);
    if (instruction.op === Op.While) instructions.push({ ...instruction, op: Op.WhileTest, operandCount: 1 });
    if (instruction.op === Op.Lambda) openLambdas.push(instruction);
    if (instruction.op !== Op.Return) continue;
    const lambda = openLambdas.pop();
    if (lambda === undefined) throw syntaxFault("This ] has no [ before it.", instruction);
    lambda.value = instructions.length;
  }
  const unclosed = openLambdas.at(-1);
  if (unclosed !== undefined) throw syntaxFault("This [ is never closed.", unclosed);
  return instructions;
}

export function endsInQuotedLineBreak(source: string): boolean {
  return source.endsWith("'\n") && source.match(TOKEN)?.at(-1) === "'\n";
}

function readToken(token: string, span: Span): Instruction {
  const make = (op: Op, operandCount: number, value = 0): Instruction => ({
    op,
    operandCount,
    value,
    start: span.start,
    end: span.end,
  });
  const command = COMMANDS.get(token);
  if (command !== undefined) return make(...command);
  if (/^[0-9]/.test(token)) return make(Op.Push, 0, wrappedNumber(token));
  if (VARIABLE_NAMES.includes(token)) return make(Op.Push, 0, variableReference(token));
  if (/^'./s.test(token)) return make(Op.Push, 0, token.codePointAt(1));
  if (/^"./s.test(token)) return make(Op.PrintText, 0);
  throw unreadable(token, span);
}

function wrappedNumber(digits: string): number {
  let value = 0;
  for (const digit of digits) value = (value * 10 + Number(digit)) | 0;
  return value;
}

function unreadable(token: string, span: Span): Fault {
  if (token === "`") return syntaxFault("Inline 68000 machine code cannot run here.", span);
  const hint = token === "<" ? "There is no less-than: swap and compare, as in \\>." : undefined;
  return syntaxFault(UNFINISHED[token] ?? `${quote(token)} is not a command.`, span, hint);
}
