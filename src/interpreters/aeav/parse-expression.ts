import { parseInteger } from "../kit/integers.js";
import { fromText } from "../kit/values.js";
import type { Definition } from "./definitions.js";
import { type Operand, operand, Source, type Transform, type Variable } from "./syntax.js";
import { expected, isName, NAME, OPERATORS, type Token, type TokenCursor } from "./tokens.js";

const ESCAPES = new Map(Object.entries({ "\\n": "\n", "\\t": "\t", '\\"': '"', "\\\\": "\\", "\\[": "[" }));
const STRING_PIECE = new RegExp(String.raw`\\[nt"\\[]|\[(${NAME})\]|[^\\[]+|[^]`, "gu");

export class ExpressionParser {
  /** The function being parsed, whose parameters hide globals of the same name. */
  definition: Definition | undefined;
  /** How many `_input_` operands it has met. */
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
