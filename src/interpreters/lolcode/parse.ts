import { type Span, syntaxFault } from "../kit/diagnostic.js";
import { quote } from "../kit/text.js";
import { type Cases, Code, type Instruction } from "./code.js";
import { Expressions, type Parsing, type Place, runParser } from "./expressions.js";
import { keywordHint } from "./keywords.js";
import { Reader } from "./reader.js";
import { Statements } from "./statements.js";
import type { Token, TokenKind } from "./tokens.js";
import { isNumbar } from "./values.js";
import type { Names } from "./variables.js";

/** What surrounds a statement. */
interface Context {
  /** How many scopes are open in the function or the main program. */
  readonly depth: number;
  /** The loop or switch that GTFO leaves: the depth after it, and the jumps to its end. */
  readonly exit?: { readonly depth: number; readonly jumps: number[] };
  readonly isInBukkit?: boolean;
}

/** Each keyword that ends a block, with the one that must have come before it. */
const OPENERS: Partial<Record<TokenKind, string>> = {
  "YA RLY": "O RLY?",
  MEBBE: "O RLY?",
  "NO WAI": "O RLY?",
  OIC: "O RLY? or WTF?",
  OMG: "WTF?",
  OMGWTF: "WTF?",
  "IM OUTTA YR": "IM IN YR",
  "IF U SAY SO": "HOW IZ I",
  KTHX: "O HAI IM",
  KTHXBYE: "HAI",
};

const LOOP_HINT = "A loop starts IM IN YR label, or IM IN YR label UPPIN YR i TIL BOTH SAEM i AN 10.";

export function parse(source: string, names: Names): Code {
  const parser = new Parser(new Reader(source), names);
  runParser(parser.program());
  return parser.code;
}

/** Parses a program and its blocks. */
class Parser {
  readonly code = new Code();
  private readonly expressions: Expressions;
  private readonly statements: Statements;
  /** The last line that was only a name, and looks like a keyword. It may have been meant to end a block. */
  private strayWord: { readonly token: Token; readonly hint: string } | undefined;

  constructor(
    private readonly reader: Reader,
    private readonly names: Names,
  ) {
    this.expressions = new Expressions(reader, this.code, names);
    this.statements = new Statements(reader, this.code, names, this.expressions);
  }

  *program(): Parsing {
    const { reader } = this;
    reader.skipBreaks();
    const opener = reader.expect("HAI", "HAI", "A program starts with HAI 1.3 and ends with KTHXBYE.");
    reader.accept("numbar", "numbr");
    reader.expectBreak();
    yield this.block({ depth: 0 });
    const stray = reader.peek();
    if (!reader.sees("KTHXBYE", "end") && this.strayWord === undefined) {
      const hint = stray.kind === "KTHX" ? "A program ends with KTHXBYE." : undefined;
      throw syntaxFault(`This ${stray.text} has no ${OPENERS[stray.kind]} before it.`, stray, hint);
    }
    this.code.emit("halt", this.close("KTHXBYE", opener));
  }

  private *block(context: Context): Parsing {
    const { reader, code, expressions } = this;
    for (let first = reader.peek(); first.kind !== "end" && !(first.kind in OPENERS); first = reader.peek()) {
      expressions.beginStep(reader.restOfStatement());
      if (first.kind === "name" && reader.peek(1).kind === "break") this.noteStrayWord(first);
      if (reader.accept("O RLY?")) yield* this.conditional(first, context);
      else if (reader.accept("WTF?")) yield* this.switch(first, context);
      else if (reader.accept("IM IN YR")) yield* this.loop(first, context);
      else if (reader.accept("HOW IZ")) yield* this.function(first, context);
      else if (reader.accept("O HAI IM")) yield* this.bukkit(first, context);
      else if (reader.accept("GTFO")) this.leave(first, context);
      else if (reader.accept("FOUND YR")) {
        yield expressions.expression();
        code.emit("return", first);
      } else yield* this.statements.statement(context.isInBukkit === true);
      reader.expectBreak();
    }
  }

  private noteStrayWord(token: Token): void {
    const hint = this.names.find(token.text) === undefined ? keywordHint(token.text) : undefined;
    if (hint !== undefined) this.strayWord = { token, hint };
  }

  private close(closer: TokenKind, opener: Token): Token {
    const { reader, strayWord } = this;
    if (reader.sees(closer)) return reader.next();
    if (strayWord !== undefined) {
      throw syntaxFault(`${quote(strayWord.token.text)} is not a keyword.`, strayWord.token, strayWord.hint);
    }
    const found = reader.sees("end") ? "at the end" : `before the next ${reader.peek().text}`;
    throw syntaxFault(`This ${opener.text} is never closed.`, opener, `Add ${closer} ${found}.`);
  }

  /** Parses the end of a line, and then a block that has its own variables and its own IT. */
  private *scope(span: Span, { depth, exit }: Context): Parsing {
    this.reader.expectBreak();
    this.code.emit("enterScope", span);
    yield this.block({ depth: depth + 1, ...(exit && { exit }) });
    this.code.emit("leaveScopes", span, 1);
  }

  private *conditional(opener: Token, context: Context): Parsing {
    const { reader, code } = this;
    reader.expectBreak("The condition goes before O RLY?, as in BOTH SAEM x AN 1, O RLY?");
    reader.expect("YA RLY", "YA RLY", "O RLY? is followed by YA RLY, even if only NO WAI has statements.");
    code.emitName("load", opener, this.names.it);
    const ends: number[] = [];
    for (let test: Span = opener; ; ) {
      const skip = code.emitJump("jumpIfFail", test);
      yield* this.scope(test, context);
      ends.push(code.emitJump("jump", test));
      code.land([skip]);
      if (!reader.sees("MEBBE")) break;
      test = reader.restOfStatement();
      this.expressions.beginStep(test);
      reader.next();
      yield this.expressions.expression();
    }
    if (reader.accept("NO WAI")) yield* this.scope(opener, context);
    this.close("OIC", opener);
    code.land(ends);
  }

  private *switch(opener: Token, { depth }: Context): Parsing {
    const { reader, code } = this;
    reader.expectBreak("The value goes before WTF?, as in x, WTF?");
    const cases: Cases = { exact: new Map(), numbars: new Map(), otherwise: 0 };
    const exit = { depth, jumps: [] as number[] };
    code.emitName("load", opener, this.names.it);
    const start = code.length;
    code.emit("switch", opener, code.switches.push(cases) - 1);
    reader.expect("OMG");
    do {
      this.addCase(cases, code.length - start);
      yield* this.scope(opener, { depth, exit });
    } while (reader.accept("OMG"));
    // The last OMG does not fall through into OMGWTF.
    exit.jumps.push(code.emitJump("jump", opener));
    cases.otherwise = code.length - start;
    if (reader.accept("OMGWTF")) yield* this.scope(opener, { depth, exit });
    this.close("OIC", opener);
    code.land(exit.jumps);
  }

  private addCase({ exact, numbars }: Cases, distance: number): void {
    const token = this.reader.peek();
    const value = this.expressions.constant();
    if (value === undefined) {
      throw syntaxFault(
        "OMG needs a fixed value.",
        token,
        "To compare with anything else, use O RLY? and MEBBE.",
      );
    }
    if (isNumbar(value) ? numbars.has(value.value) : exact.has(value)) {
      throw syntaxFault("An earlier OMG has this value.", token);
    }
    if (isNumbar(value)) numbars.set(value.value, distance);
    else exact.set(value, distance);
  }

  private *loop(opener: Token, context: Context): Parsing {
    const { reader, code, expressions } = this;
    const label = expressions.name();
    const exit = { depth: context.depth + 1, jumps: [] as number[] };
    code.emit("enterScope", opener);
    const update = reader.sees("break") ? [] : yield* this.counter();
    const top = code.length;
    const isTested = reader.sees("TIL", "WILE");
    const test = isTested ? reader.restOfStatement() : reader.spanFrom(opener);
    expressions.beginStep(test);
    if (isTested) {
      const op = reader.next().kind === "TIL" ? "jumpIfWin" : "jumpIfFail";
      yield expressions.expression();
      exit.jumps.push(code.emitJump(op, test));
    }
    yield* this.scope(opener, { depth: exit.depth, exit });
    code.paste(update);
    code.emit("jump", opener, top - code.length);
    code.land(exit.jumps);
    code.emit("leaveScopes", opener, 1);
    this.close("IM OUTTA YR", opener);
    const closing = reader.expect("name", "the loop's label", `Write IM OUTTA YR ${label.text}.`);
    if (closing.text === label.text) return;
    throw syntaxFault(`The loop that ends here is called ${quote(label.text)}.`, closing);
  }

  /** Declares a loop's counter, and returns the code that updates it. */
  private *counter(): Parsing<Instruction[]> {
    const { reader, code, expressions } = this;
    const [first, start] = [reader.peek(), code.length];
    const isCall = reader.accept("UPPIN", "NERFIN") === undefined;
    if (isCall) {
      if (!reader.sees("name", "SRS")) throw reader.unexpected("UPPIN or NERFIN", LOOP_HINT);
      const owner = yield* expressions.place();
      reader.expect("IZ", "UPPIN or NERFIN", LOOP_HINT);
      yield* expressions.callee(owner);
    }
    reader.expect("YR", "YR", LOOP_HINT);
    const name = expressions.name();
    const counter: Place = { kind: "variable", span: name, name: name.text };
    expressions.load(counter);
    if (isCall) {
      reader.expect("MKAY");
      expressions.call(1, reader.spanFrom(first));
    } else {
      code.emitValue("push", first, first.kind === "UPPIN" ? 1 : -1);
      code.emitValue("calculate", reader.spanFrom(first), "sum");
    }
    expressions.store(counter);
    const update = code.cut(start);
    code.emitValue("push", name, 0);
    expressions.declare(counter);
    return update;
  }

  private *function(opener: Token, context: Context): Parsing {
    const { reader, code, expressions } = this;
    const start = code.length;
    const place = yield* expressions.place(yield* expressions.place());
    const name = reader.peek(-1).text;
    const placeCode = code.cut(start);
    const skip = code.emitJump("jump", opener);
    let parameterCount = 0;
    for (let more = reader.accept("YR"); more; more = reader.accept("AN YR"), parameterCount++) {
      expressions.declare(yield* expressions.place());
    }
    reader.expectBreak("A function starts HOW IZ I f YR a AN YR b.");
    yield this.block({ depth: 0 });
    const closer = this.close("IF U SAY SO", opener);
    code.emitName("load", closer, this.names.it);
    code.emit("return", closer);
    code.land([skip]);
    code.emitValue("push", opener, { type: "FUNKSHUN", name, parameterCount, entry: skip + 1 });
    code.paste(placeCode);
    this.statements.declare(place, context.isInBukkit === true);
  }

  private *bukkit(opener: Token, context: Context): Parsing {
    const { reader, code } = this;
    const start = code.length;
    const place = yield* this.expressions.place();
    const placeCode = code.cut(start);
    yield* this.statements.newBukkit(reader.accept("IM LIEK") !== undefined);
    reader.expectBreak();
    code.emit("openBukkit", opener);
    yield this.block({ ...context, depth: context.depth + 1, isInBukkit: true });
    code.emit("closeBukkit", this.close("KTHX", opener));
    code.paste(placeCode);
    this.statements.declare(place, context.isInBukkit === true);
  }

  /** Outside any loop or switch, GTFO returns NOOB from a function, or ends the program. */
  private leave(token: Token, { depth, exit }: Context): void {
    const { code } = this;
    if (exit === undefined) {
      code.emitValue("push", token, null);
      code.emit("return", token);
      return;
    }
    code.emit("leaveScopes", token, depth - exit.depth);
    exit.jumps.push(code.emitJump("jump", token));
  }
}
