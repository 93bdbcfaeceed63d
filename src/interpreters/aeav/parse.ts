import { type Fault, syntaxFault } from "../kit/diagnostic.js";
import { didYouMean } from "../kit/hints.js";
import { parseInteger } from "../kit/integers.js";
import { counted, quote } from "../kit/text.js";
import { fromText } from "../kit/values.js";
import { type Definition, findDefinitions } from "./definitions.js";
import {
  loneVariable,
  Op,
  type Operand,
  operand,
  type Program,
  Source,
  type Statement,
  statement,
  type Transform,
  type Variable,
} from "./syntax.js";
import {
  ASSIGNMENTS,
  COMPARISONS,
  expected,
  isName,
  NAME,
  OPERATORS,
  STATEMENT_WORDS,
  type Token,
  TokenCursor,
  tokenize,
} from "./tokens.js";

interface OpenBlock {
  /** The word after the semicolon of the block's closer, such as `loop` in `;loop`. */
  readonly name: string;
  readonly opener: Statement;
  readonly bodyStart: number;
  readonly outerDefinition: Definition | undefined;
}

export function parse(source: string): Program {
  const { definitions, tokens } = findDefinitions(tokenize(source));
  return new Parser(new TokenCursor(tokens), definitions).parse();
}

/** Open blocks are kept in a list, not on JavaScript's stack, so they can nest as deeply as the source allows. */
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

const ESCAPES = new Map(Object.entries({ "\\n": "\n", "\\t": "\t", '\\"': '"', "\\\\": "\\", "\\[": "[" }));
const STRING_PIECE = new RegExp(String.raw`\\[nt"\\[]|\[(${NAME})\]|[^\\[]+|[^]`, "gu");

export class ExpressionParser {
  /** The function being parsed, whose parameters hide globals of the same name. */
  definition: Definition | undefined;
  /** How many `_input_` operands the current statement has so far. */
  inputCount = 0;
  readonly globals = new Map<string, Variable>();

  constructor(private readonly tokens: TokenCursor) {}

  expression(what = "a value"): Operand {
    const first = this.operand(what);
    for (let last = first; ; last = last.next) {
      const operator = OPERATORS.get(this.tokens.peek().text);
      if (operator === undefined) return first;
      const token = this.tokens.take();
      last.next = this.operand(`a value after ${token.text}`);
      last.next.operator = operator;
    }
  }

  /** `name`, `[name]` and `(a)` all stand for a variable. */
  variableOf(token: Token): Variable | undefined {
    if (token.kind === "bracketed" || token.kind === "letter") return this.resolve(token.text.slice(1, -1));
    return isName(token) ? this.resolve(token.text) : undefined;
  }

  private operand(what: string): Operand {
    const written: Transform[] = [];
    let token = this.tokens.take();
    for (; token.text === "len" || token.text === "rev"; token = this.tokens.take()) written.push(token.text);
    const transforms = written.length > 0 ? written.reverse() : undefined;
    const [source, fields] = this.sourceOf(token, what);
    return operand(source, token, { ...fields, transforms });
  }

  private sourceOf(token: Token, what: string): [Source, Partial<Operand>] {
    if (token.kind === "integer") return [Source.Constant, { constant: parseInteger(token.text) }];
    if (token.kind === "string") return this.string(token);
    if (token.kind === "range") {
      const hyphen = token.text.indexOf("-", 1);
      const [a, b] = [parseInteger(token.text.slice(0, hyphen)), parseInteger(token.text.slice(hyphen + 1))];
      return [Source.Random, { range: a < b ? [a, b] : [b, a] }];
    }
    if (token.text === "none") return [Source.Constant, { constant: "" }];
    if (token.text === "_input_") {
      this.inputCount++;
      return [Source.Input, {}];
    }
    const variable = this.variableOf(token);
    if (variable !== undefined) return [Source.Variable, { variable }];
    throw expected(what, token, token.text === "=" ? "One = is enough, to assign or to compare." : undefined);
  }

  private string(token: Token): [Source, Partial<Operand>] {
    const template: (string | Variable)[] = [];
    let literal = "";
    for (const [piece, name] of token.text.slice(1, -1).matchAll(STRING_PIECE)) {
      if (name === undefined) {
        literal += ESCAPES.get(piece) ?? piece;
      } else {
        template.push(literal, this.resolve(name));
        literal = "";
      }
    }
    if (template.length === 0) return [Source.Constant, { constant: fromText(literal) }];
    return [Source.Template, { template: [...template, literal].filter((part) => part !== "") }];
  }

  private resolve(name: string): Variable {
    const position = this.definition?.positions.get(name);
    if (position !== undefined) return { name, isParameter: true, index: position };
    const variable = this.globals.get(name) ?? { name, isParameter: false, index: this.globals.size };
    this.globals.set(name, variable);
    return variable;
  }
}
