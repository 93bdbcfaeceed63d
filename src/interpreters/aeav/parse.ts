import { type Fault, syntaxFault } from "../kit/fault.js";
import { didYouMean } from "../kit/hints.js";
import { counted, quote } from "../kit/text.js";
import { type Definition, findDefinitions } from "./definitions.js";
import { ExpressionParser } from "./parse-expression.js";
import {
  loneVariable,
  Op,
  operand,
  type Program,
  Source,
  type Statement,
  statement,
  type Transform,
} from "./syntax.js";
import {
  ASSIGNMENTS,
  COMPARISONS,
  expected,
  OPERATORS,
  STATEMENT_WORDS,
  type Token,
  TokenCursor,
  tokenize,
} from "./tokens.js";

interface OpenBlock {
  /** What follows the semicolon of its closer. */
  readonly name: string;
  readonly opener: Statement;
  readonly bodyStart: number;
  readonly outerDefinition: Definition | undefined;
}

export function parse(source: string): Program {
  const { definitions, tokens } = findDefinitions(tokenize(source));
  return new Parser(new TokenCursor(tokens), definitions).parse();
}

/** Blocks are kept on a list, not the host's stack, so they can nest as deeply as the source allows. */
class Parser {
  private readonly statements: Statement[] = [];
  private readonly openBlocks: OpenBlock[] = [];
  private readonly bodyStarts = new Map<string, number>();
  private readonly callees = new Map<Statement, string>();
  private readonly expressions: ExpressionParser;

  constructor(
    private readonly tokens: TokenCursor,
    private readonly definitions: ReadonlyMap<string, Definition>,
  ) {
    this.expressions = new ExpressionParser(tokens);
  }

  parse(): Program {
    while (this.tokens.peek().kind !== "end") this.statement(this.tokens.take());
    const unclosed = this.openBlocks.at(-1);
    if (unclosed !== undefined) {
      throw syntaxFault(
        "This block is never closed.",
        unclosed.opener.span,
        `End it with ${closerOf(unclosed)}.`,
      );
    }
    for (const [call, name] of this.callees) call.jump = this.bodyStarts.get(name) ?? 0;
    return { statements: this.statements, globalNames: [...this.expressions.globals.keys()] };
  }

  private statement(first: Token): Statement {
    if (first.kind === "closer") return this.close(first);
    if (STATEMENT_WORDS.includes(first.text) && ASSIGNMENTS.includes(this.tokens.peek().text)) {
      throw syntaxFault(`${quote(first.text)} is a reserved word, so it cannot be a variable.`, first);
    }
    switch (first.text) {
      case "out":
        return this.emit(Op.Out, first, { left: this.expressions.expression("a value to write") });
      case "if":
        return this.condition(first);
      case "loop":
        return this.open(
          "loop",
          this.emit(Op.OpenLoop, first, { left: this.expressions.expression("a count") }),
        );
      case "loopi": {
        const forever = operand(Source.Constant, first, { constant: Number.POSITIVE_INFINITY });
        return this.open("loopi", this.emit(Op.OpenLoop, first, { left: forever }));
      }
      case "new":
        return this.define(first);
      case "len":
      case "rev":
        return this.transformInPlace(first, first.text);
      default:
        return this.tokens.takeIf(...ASSIGNMENTS) ? this.assignment(first) : this.call(first);
    }
  }

  private assignment(first: Token): Statement {
    const target = this.expressions.variableOf(first);
    if (target === undefined) throw syntaxFault("Only a variable can be given a value.", first);
    const appends = this.tokens.takeIf("$$") !== undefined;
    const left = this.expressions.expression();
    const doubles = loneVariable(left)?.name === target.name;
    return this.emit(appends || doubles ? Op.Append : Op.Assign, first, { target, left });
  }

  private transformInPlace(first: Token, transform: Transform): Statement {
    const name = this.tokens.take();
    const target = this.expressions.variableOf(name);
    if (target === undefined) throw expected(`a variable after ${transform}`, name);
    const left = operand(Source.Variable, name, { variable: target, transforms: [transform] });
    return this.emit(Op.Assign, first, { target, left });
  }

  private condition(first: Token): Statement {
    const left = this.expressions.expression();
    const token = this.tokens.take();
    const comparison = COMPARISONS.find((symbol) => symbol === token.text);
    if (comparison === undefined) throw expected(`one of ${COMPARISONS.join(" ")}`, token);
    if (comparison !== "=" && this.tokens.peek().text === "=") {
      throw syntaxFault(`AEAV has no ${comparison}=.`, token, `It compares with ${COMPARISONS.join(" ")}`);
    }
    const right = this.expressions.expression(`a value after ${comparison}`);
    return this.emit(Op.If, first, { left, comparison, right });
  }

  private define(first: Token): Statement {
    const name = this.tokens.take().text;
    const opener = this.open(name, this.emit(Op.Define, first, {}));
    this.bodyStarts.set(name, this.statements.length);
    this.expressions.definition = this.definitions.get(name);
    return opener;
  }

  private call(first: Token): Statement {
    const definition = this.definitions.get(first.text);
    if (definition === undefined) throw this.notAStatement(first);
    const what = `${counted(definition.parameters.length, "argument")} for ${quote(definition.name)}`;
    const call = this.emit(Op.Call, first, {
      parameters: definition.parameters,
      args: definition.parameters.map(() => this.expressions.expression(what)),
    });
    this.callees.set(call, definition.name);
    return call;
  }

  private open(name: string, opener: Statement): Statement {
    const outerDefinition = this.expressions.definition;
    this.openBlocks.push({ name, opener, bodyStart: this.statements.length, outerDefinition });
    return opener;
  }

  private close(token: Token): Statement {
    const block = this.openBlocks.pop();
    if (block === undefined) throw syntaxFault(`${quote(token.text)} has nothing to close.`, token);
    if (token.text.slice(1) !== block.name) throw expected(closerOf(block), token);
    const closer = this.emit(block.opener.op === Op.Define ? Op.Return : Op.CloseLoop, token, {
      jump: block.bodyStart,
      block: block.opener,
    });
    block.opener.jump = this.statements.length;
    this.expressions.definition = block.outerDefinition;
    return closer;
  }

  private emit(op: Op, first: Token, fields: Partial<Statement>): Statement {
    const span = { start: first.start, end: this.tokens.end };
    const emitted = statement(op, span, this.expressions.inputCount, {
      block: this.openBlocks.at(-1)?.opener,
      ...fields,
    });
    this.expressions.inputCount = 0;
    this.statements.push(emitted);
    return emitted;
  }

  private notAStatement(token: Token): Fault {
    if (token.kind === "word" && !OPERATORS.has(token.text)) {
      const hint = didYouMean(token.text, [...STATEMENT_WORDS, ...this.definitions.keys()]);
      return syntaxFault(
        `${quote(token.text)} is not a statement or a function, and has no = after it.`,
        token,
        hint,
      );
    }
    const isNegative = token.kind === "integer" && token.text.startsWith("-");
    return expected(
      "a statement",
      token,
      isNegative ? "To subtract, put a space after the minus sign." : undefined,
    );
  }
}

function closerOf(block: OpenBlock): string {
  return quote(`;${block.name}`);
}
