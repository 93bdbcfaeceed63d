import { type Span, syntaxFault } from "../kit/diagnostic.js";
import { parseNumbr } from "./casts.js";
import type { Code, Op } from "./code.js";
import type { Operator } from "./operators.js";
import type { Reader } from "./reader.js";
import type { Token, TokenKind } from "./tokens.js";
import { numbar, type TypeName, type Value } from "./values.js";
import type { Names } from "./variables.js";
import { readYarn } from "./yarns.js";

/**
 * A part of the parser. Where it would call itself it yields the inner part, and `runParser` keeps the parts that wait
 * in an array. Nesting therefore takes none of JavaScript's stack.
 */
export type Parsing<Result = void> = Generator<Parsing, Result, void>;

export function runParser(root: Parsing): void {
  const waiting = [root];
  for (let part = waiting.at(-1); part !== undefined; part = waiting.at(-1)) {
    const result = part.next();
    if (result.done) waiting.pop();
    else waiting.push(result.value);
  }
}

/** Something that holds a value. The code that pushes its BUKKIT and its name, if it needs them, has been emitted. */
export type Place =
  | { readonly kind: "variable"; readonly span: Span; readonly name: string }
  | { readonly kind: "named" | "slot"; readonly span: Span };

/** An operand can be a huge text, so a longer statement takes more steps, between which the machine can pause. */
export const OPERANDS_PER_STEP = 64;

const OPERATORS: Partial<Record<TokenKind, Operator>> = {
  "SUM OF": "sum",
  "DIFF OF": "difference",
  "PRODUKT OF": "product",
  "QUOSHUNT OF": "quotient",
  "MOD OF": "remainder",
  "BIGGR OF": "bigger",
  "SMALLR OF": "smaller",
};
const OPS_OF_TWO = { "BOTH SAEM": "same", DIFFRINT: "differ", "WON OF": "xor" } as const;

/** Parses expressions, and emits the code that pushes their values. */
export class Expressions {
  /** How many values the current step has begun to compute, and how many it has finished. */
  private operandCount = 0;
  private resultCount = 0;

  constructor(
    private readonly reader: Reader,
    private readonly code: Code,
    private readonly names: Names,
  ) {}

  beginStep(span: Span): void {
    this.operandCount = 0;
    this.resultCount = 0;
    this.code.emit("step", span);
  }

  /** Nested operators all begin before any of them runs, so their results are counted too. */
  *expression(): Parsing {
    const first = this.reader.peek();
    yield* this.value();
    if (++this.resultCount > OPERANDS_PER_STEP) this.continueInNewStep(first);
  }

  private *value(): Parsing {
    const { reader, code } = this;
    const first = reader.peek();
    if (reader.sees("name", "SRS")) return yield* this.useOf(yield* this.place());
    this.countOperand(first);
    const constant = this.constant();
    if (constant !== undefined) return code.emitValue("push", first, constant);
    const { kind } = first;
    const operator = OPERATORS[kind];
    if (operator !== undefined) return yield* this.twoOperands("calculate", operator);
    switch (kind) {
      case "yarn":
        return this.yarnWithInsertions(reader.next());
      case "IT":
        return code.emitName("load", reader.next(), this.names.it);
      case "BOTH SAEM":
      case "DIFFRINT":
      case "WON OF":
        return yield* this.twoOperands(OPS_OF_TWO[kind]);
      case "BOTH OF":
      case "EITHER OF":
      case "ALL OF":
      case "ANY OF":
        return yield* this.logic();
      case "SMOOSH":
        return yield* this.smoosh();
      case "NOT":
        reader.next();
        yield this.expression();
        return code.emit("not", reader.spanFrom(first));
      case "MAEK": {
        reader.next();
        yield this.expression();
        reader.accept("A");
        const type = this.type();
        return code.emitValue("cast", reader.spanFrom(first), type);
      }
      default:
        throw reader.unexpected("a value");
    }
  }

  /** Takes a literal, unless the next token is none or has an insertion. */
  constant(): Value | undefined {
    const value = constantOf(this.reader.peek());
    if (value !== undefined) this.reader.next();
    return value;
  }

  type(): TypeName {
    const token = this.reader.accept("NOOB", "TROOF", "NUMBR", "NUMBAR", "YARN");
    if (token === undefined) throw this.reader.unexpected("NUMBR, NUMBAR, YARN, TROOF or NOOB");
    return token.kind as TypeName;
  }

  /** Parses a name and the slots after it. With an `owner`, the name is itself a slot, unless the owner is I. */
  *place(owner?: Place): Parsing<Place> {
    const { reader, code } = this;
    const first = reader.peek();
    let place = owner === undefined || isSelf(owner) ? undefined : owner;
    do {
      if (place !== undefined) this.load(place);
      this.countOperand(reader.peek());
      if (reader.accept("SRS")) {
        yield this.expression();
        place = { kind: place ? "slot" : "named", span: reader.spanFrom(first) };
        continue;
      }
      const name = this.name();
      if (place !== undefined) code.emitValue("push", name, name.text);
      const span = reader.spanFrom(first);
      place = place ? { kind: "slot", span } : { kind: "variable", span, name: name.text };
    } while (reader.accept("'Z"));
    return place;
  }

  name(): Token {
    const { reader } = this;
    const { kind, text } = reader.peek();
    if (kind === "name" && text.endsWith("?")) throw reader.unexpected("a name with no question mark");
    return reader.expect("name", "a name", kind === text ? `${text} is a keyword.` : undefined);
  }

  /** Finishes an expression that began with a place: the place's value, or a call. */
  *useOf(place: Place): Parsing {
    const { reader } = this;
    if (!reader.accept("IZ")) return this.load(place);
    yield* this.callee(place);
    let argumentCount = 0;
    for (let more = reader.accept("YR"); more; more = reader.accept("AN YR"), argumentCount++) {
      yield this.expression();
    }
    if (!this.closesList()) throw reader.unexpected("MKAY", "A call is written I IZ f YR a AN YR b MKAY.");
    this.call(argumentCount, reader.spanFrom(place.span));
  }

  /** Parses what follows IZ, and pushes the function and then its BUKKIT, or NOOB if it is in none. */
  *callee(owner: Place): Parsing {
    const { code } = this;
    const place = yield* this.place(owner);
    if (place.kind === "slot") return code.emit("loadMethod", place.span);
    this.load(place);
    code.emitValue("push", place.span, null);
  }

  /** A call's step is taken when it returns. Otherwise, any number of calls could return within one step. */
  call(argumentCount: number, span: Span): void {
    this.code.emit("call", span, argumentCount);
    this.code.emit("step", span);
  }

  load(place: Place): void {
    if (place.kind === "variable" && place.name === "ME") this.code.emit("loadMe", place.span);
    else this.access(place, "load", "loadNamed", "loadSlot");
  }

  store(place: Place): void {
    this.access(place, "store", "storeNamed", "storeSlot");
  }

  declare(place: Place): void {
    this.access(place, "declare", "declareNamed", "declareSlot");
  }

  private access(place: Place, ofVariable: Op, ofNamed: Op, ofSlot: Op): void {
    if (place.kind === "variable")
      this.code.emitName(ofVariable, place.span, this.names.inSource(place.name));
    else this.code.emit(place.kind === "named" ? ofNamed : ofSlot, place.span);
  }

  private countOperand(span: Span): void {
    if (this.operandCount++ < OPERANDS_PER_STEP) return;
    this.continueInNewStep(span);
    this.operandCount = 1;
  }

  private continueInNewStep(span: Span): void {
    this.code.emit("weigh", span);
    this.beginStep(span);
  }

  private *twoOperands(op: Op, operator?: Operator): Parsing {
    const first = this.reader.next();
    yield this.expression();
    this.reader.accept("AN");
    yield this.expression();
    this.code.emitValue(op, this.reader.spanFrom(first), operator ?? null);
  }

  /** The first operand that decides the result keeps the others from being computed. */
  private *logic(): Parsing {
    const { reader, code } = this;
    const first = reader.next();
    const needsAll = first.kind === "BOTH OF" || first.kind === "ALL OF";
    const takesTwo = first.kind === "BOTH OF" || first.kind === "EITHER OF";
    const decisions: number[] = [];
    do {
      if (decisions.length > 0) reader.accept("AN");
      const operand = reader.peek();
      yield this.expression();
      decisions.push(code.emitJump(needsAll ? "jumpIfFail" : "jumpIfWin", reader.spanFrom(operand)));
    } while (takesTwo ? decisions.length < 2 : !this.closesList());
    code.emitValue("push", first, needsAll);
    code.emit("jump", first, 2);
    code.land(decisions);
    code.emitValue("push", first, !needsAll);
  }

  private *smoosh(): Parsing {
    const { reader, code } = this;
    reader.next();
    let op: Op = "toYarn";
    do {
      if (op === "join") reader.accept("AN");
      const operand = reader.peek();
      yield this.expression();
      code.emit(op, reader.spanFrom(operand));
      op = "join";
    } while (!this.closesList());
  }

  /** The end of a statement stands in for any MKAY. */
  private closesList(): boolean {
    return this.reader.accept("MKAY") !== undefined || this.reader.sees("break", "!");
  }

  private yarnWithInsertions(token: Token): void {
    const { code } = this;
    for (const [index, part] of readYarn(token).entries()) {
      if (typeof part === "string") code.emitValue("push", token, part);
      else if (/^[A-Za-z]\w*$/.test(part.name)) {
        this.countOperand(part);
        code.emitName("load", part, this.names.inSource(part.name));
      } else
        throw syntaxFault("Only a variable's name can go between :{ and }.", part, "Use SMOOSH for more.");
      if (index > 0) code.emit("join", typeof part === "string" ? token : part);
    }
  }
}

/** In `I HAS A`, `I IZ` and `HOW IZ I`, the I means the current scope. */
export function isSelf(place: Place): boolean {
  return place.kind === "variable" && place.name === "I";
}

function constantOf(token: Token): Value | undefined {
  const { kind, text } = token;
  if (kind === "numbr") return parseNumbr(text);
  if (kind === "numbar") return numbar(Number(text));
  if (kind === "WIN" || kind === "FAIL") return kind === "WIN";
  if (kind === "NOOB") return null;
  const parts = kind === "yarn" ? readYarn(token) : [];
  return parts.length === 1 ? (parts[0] as string) : undefined;
}
