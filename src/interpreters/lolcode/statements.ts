import type { Code, Op } from "./code.js";
import { type Expressions, isSelf, type Parsing, type Place } from "./expressions.js";
import type { Reader } from "./reader.js";
import type { Names } from "./variables.js";

const DECLARATION_HINT = "Declare a variable with I HAS A x ITZ 1, and change it with x R 2.";

/** Parses the statements that hold no block. */
export class Statements {
  constructor(
    private readonly reader: Reader,
    private readonly code: Code,
    private readonly names: Names,
    private readonly expressions: Expressions,
  ) {}

  /** Directly inside O HAI IM, what is declared is a slot. */
  *statement(isInBukkit: boolean): Parsing {
    const { reader, code } = this;
    const first = reader.peek();
    if (reader.accept("VISIBLE", "INVISIBLE")) yield* this.print(first.kind === "VISIBLE" ? "print" : "drop");
    else if (reader.accept("GIMMEH")) {
      code.emit("read", first);
      this.expressions.store(yield* this.expressions.place());
    } else if (reader.accept("CAN HAS")) {
      if (!reader.peek().text.endsWith("?"))
        throw reader.unexpected("a name and a question mark, as in STDIO?");
      reader.next();
    } else if (reader.sees("name", "SRS")) return yield* this.startingWithPlace(isInBukkit);
    else {
      yield this.expressions.expression();
      code.emitName("store", reader.spanFrom(first), this.names.it);
    }
  }

  /** Declares a place whose code has been emitted, with the value under that code's results. */
  declare(place: Place, isInBukkit: boolean): void {
    if (!isInBukkit || place.kind === "slot") {
      this.expressions.declare(place);
      return;
    }
    if (place.kind === "variable") this.code.emitValue("push", place.span, place.name);
    this.code.emit("declareOwnSlot", place.span);
  }

  private *print(op: Op): Parsing {
    const { reader, code } = this;
    const keyword = reader.peek(-1);
    do {
      const first = reader.peek();
      yield this.expressions.expression();
      code.emit(op, reader.spanFrom(first));
    } while (reader.accept("AN") || !reader.sees("break", "!"));
    if (reader.accept("!")) return;
    code.emitValue("push", keyword, "\n");
    code.emit(op, keyword);
  }

  /** A value is computed before the place that it goes to, so the place's code is moved after the value's. */
  private *startingWithPlace(isInBukkit: boolean): Parsing {
    const { reader, code, expressions } = this;
    const start = code.length;
    const place = yield* expressions.place();
    if (this.acceptHas()) {
      const declared = yield* expressions.place(place);
      const placeCode = code.cut(start);
      yield* this.initialValue(declared);
      code.paste(placeCode);
      this.declare(declared, isInBukkit);
    } else if (reader.accept("R")) {
      const placeCode = code.cut(start);
      yield expressions.expression();
      code.paste(placeCode);
      expressions.store(place);
    } else if (reader.accept("IS NOW A")) {
      const placeCode = code.instructions.slice(start);
      expressions.load(place);
      code.emitValue("cast", place.span, expressions.type());
      code.paste(placeCode);
      expressions.store(place);
    } else {
      if (!reader.sees("IZ", "break")) {
        const hint =
          isSelf(place) || reader.sees("ITZ") ? DECLARATION_HINT : "To call a function, write I IZ first.";
        throw reader.unexpected("R, HAS A or IZ after a name", hint);
      }
      yield* expressions.useOf(place);
      code.emitName("store", reader.spanFrom(place.span), this.names.it);
    }
  }

  /** The A may be left out before SRS. */
  private acceptHas(): boolean {
    const { reader } = this;
    const isBare = reader.peek().text === "HAS" && reader.peek(1).kind === "SRS";
    return reader.accept(isBare ? "name" : "HAS A", "HAS AN") !== undefined;
  }

  private *initialValue({ span }: Place): Parsing {
    const { reader, code, expressions } = this;
    if (reader.accept("ITZ")) return yield expressions.expression();
    if (reader.accept("ITZ LIEK A")) return yield* this.newBukkit(true);
    if (reader.sees("ITZ A") && reader.peek(1).kind === "BUKKIT") {
      reader.next();
      reader.next();
      return yield* this.newBukkit(false);
    }
    code.emitValue("push", span, null);
    if (reader.accept("ITZ A")) code.emitValue("cast", span, expressions.type());
    else if (!reader.sees("break")) throw reader.unexpected("ITZ and a value", DECLARATION_HINT);
  }

  *newBukkit(hasParent: boolean): Parsing {
    const parent = hasParent ? yield* this.expressions.place() : undefined;
    if (parent !== undefined) this.expressions.load(parent);
    this.code.emit("newBukkit", parent?.span ?? this.reader.peek(-1), Number(hasParent));
  }
}
