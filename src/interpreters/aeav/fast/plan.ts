import {
  type Comparison,
  Op,
  type Operand,
  Operator,
  Source,
  type Statement,
  type Variable,
} from "../syntax.js";

/** An operand that is a variable or a safe integer. One that starts an expression has the operator `first`. */
export interface Term {
  readonly operator: "first" | "add" | "sub" | "mul" | "div" | "mod";
  /** A global's slot or a parameter's position. The other is -1, and both are for a constant. */
  readonly slot: number;
  readonly parameter: number;
  readonly constant: number;
  readonly next: Term | undefined;
}

/** A statement that a sprint can take, as long as its values are safe integers. */
export interface PlannedStatement {
  readonly kind: "assign" | "repeat" | Comparison;
  /** The two sides of a condition follow each other. */
  readonly terms: Term | undefined;
  /** The variable that it assigns, given as in a term. */
  readonly slot: number;
  readonly parameter: number;
  /** Where a closer or a false condition goes, or -1 if the condition would skip an opener or a closer. */
  readonly jump: number;
}

/** By position, with a gap for each statement that only a plain step can take. */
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
  // A sprint that could take a closer and nothing on either side of it would cost more than it saves.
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
  return { kind, terms, slot: isParameter ? -1 : index, parameter: isParameter ? index : -1, jump };
}

/** Gives nothing if any operand or operator is beyond a sprint. */
function planTerms(expressions: readonly Operand[]): Term | undefined {
  let next: Term | undefined;
  for (const operand of expressions.flatMap(operandsOf).reverse()) {
    const { source, constant, transforms } = operand;
    const { isParameter, index } = operand.variable;
    const operator = expressions.includes(operand) ? "first" : OPERATORS.get(operand.operator);
    if (operator === undefined || transforms !== undefined) return undefined;
    if (source === Source.Variable) {
      next = {
        operator,
        slot: isParameter ? -1 : index,
        parameter: isParameter ? index : -1,
        constant: 0,
        next,
      };
    } else if (source === Source.Constant && typeof constant === "number") {
      next = { operator, slot: -1, parameter: -1, constant, next };
    } else return undefined;
  }
  return next;
}

function operandsOf(first: Operand): Operand[] {
  const operands = [first];
  for (let { next } = first; next !== undefined; next = next.next) operands.push(next);
  return operands;
}
