import {
  type Comparison,
  Op,
  type Operand,
  Operator,
  Source,
  type Statement,
  type Variable,
} from "../syntax.js";

/** An operand that is a variable or a safe integer. The first term of an expression has the operator `first`. */
export interface Term {
  readonly operator: "first" | "add" | "sub" | "mul" | "div" | "mod";
  /** A global has its `address` here and a parameter has its position in `parameter`. An unused field is -1. */
  readonly address: number;
  readonly parameter: number;
  readonly constant: number;
  readonly next: Term | undefined;
}

/** A statement that the fast tier can take, as long as its values are safe integers. */
export interface PlannedStatement {
  readonly kind: "assign" | "repeat" | Comparison;
  /** In a condition, the terms of the right side follow those of the left side. */
  readonly terms: Term | undefined;
  /** The variable that the statement assigns to, given in the same way as in a `Term`. */
  readonly address: number;
  readonly parameter: number;
  /** Where a closer or a false condition goes, or -1 if the condition would skip an opener or a closer. */
  readonly jump: number;
}

/** Holds the statements by position, with `undefined` for each one that only the plain tier can take. */
export type Plan = readonly (PlannedStatement | undefined)[];

const OPERATORS = new Map<Operator, Term["operator"]>([
  [Operator.Add, "add"],
  [Operator.Subtract, "sub"],
  [Operator.Multiply, "mul"],
  [Operator.Divide, "div"],
  [Operator.Modulo, "mod"],
]);
const BLOCK_OPS = new Set([Op.OpenLoop, Op.CloseLoop, Op.Define, Op.Return]);

export function planStatements(statements: readonly Statement[]): Plan {
  const plan = statements.map((statement, position) => {
    const { op, isQuick, left, right, comparison, target, jump } = statement;
    if (!isQuick) return undefined;
    if (op === Op.CloseLoop) return planned("repeat", undefined, target, jump);
    if (op !== Op.Assign && op !== Op.If) return undefined;
    const terms = planTerms(op === Op.If ? [left, right] : [left]);
    if (terms === undefined) return undefined;
    const skipped = statements[position + 1];
    const skipsSimply = skipped !== undefined && !BLOCK_OPS.has(skipped.op);
    return planned(op === Op.If ? comparison : "assign", terms, target, skipsSimply ? position + 2 : -1);
  });
  // Calling the fast tier for a loop's closer alone, with plain steps on both sides, costs more than it saves.
  return plan.map((statement, position) =>
    statement?.kind === "repeat" && !plan[position - 1] && !plan[statement.jump] ? undefined : statement,
  );
}

function planned(
  kind: PlannedStatement["kind"],
  terms: Term | undefined,
  { isParameter, index }: Variable,
  jump: number,
): PlannedStatement {
  return { kind, terms, address: isParameter ? -1 : index, parameter: isParameter ? index : -1, jump };
}

/** Returns `undefined` if the fast tier cannot handle one of the operands or operators. */
function planTerms(expressions: readonly Operand[]): Term | undefined {
  let next: Term | undefined;
  for (const operand of expressions.flatMap(operandsOf).reverse()) {
    const { isParameter, index } = operand.variable;
    const isVariable = operand.source === Source.Variable;
    const constant = isVariable ? 0 : operand.constant;
    const operator = expressions.includes(operand) ? "first" : OPERATORS.get(operand.operator);
    // A template, a read and a range have empty text as their constant, so this refuses them too.
    if (typeof constant !== "number" || operator === undefined || operand.transforms) return undefined;
    const address = isVariable && !isParameter ? index : -1;
    next = { operator, address, parameter: isParameter ? index : -1, constant, next };
  }
  return next;
}

function operandsOf(first: Operand): Operand[] {
  const operands = [first];
  for (let { next } = first; next !== undefined; next = next.next) operands.push(next);
  return operands;
}
