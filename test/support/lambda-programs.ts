import fc from "fast-check";
import { sourceOfBytes } from "../../src/interpreters/kit/source-bytes.js";

const one = fc.constantFrom;

/** The pieces of binary lambda calculus, as bits. */
export const lambda = (body) => `00${body}`;
export const apply = (...terms) => "01".repeat(terms.length - 1) + terms.join("");
export const variable = (number) => `${"1".repeat(number)}0`;
export const [TRUE, FALSE] = ["0000110", "000010"];
/** The head and the tail stand under one more lambda. */
export const pair = (head, tail) => lambda(apply(variable(1), head, tail));
export const listOf = (terms, end = FALSE) => terms.reduceRight((tail, head) => pair(head, tail), end);
export const bitsList = (digits, end) =>
  listOf(
    [...digits].map((digit) => (digit === "0" ? TRUE : FALSE)),
    end,
  );
/** In `body`, applying its own variable to itself gives the body again. */
export const loop = (body) => apply(lambda(apply(variable(1), variable(1))), lambda(body));

export function pack(bits) {
  const bytes = bits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2));
  return sourceOfBytes(Uint8Array.from(bytes));
}

/** Lists that are built from the input and from each other, with sharing, loops and some terms that are no lists. */
function blc(element) {
  const list = fc.memo((size) => {
    // A list is a function of the variables that hold lists, counted as in the source.
    const held = fc.nat().map((choice) => (lists) => variable(lists[choice % lists.length]));
    if (size <= 1)
      return fc.oneof(
        held,
        held,
        one(FALSE, lambda(variable(1))).map((term) => () => term),
      );
    const under = (count, lists) => lists.map((number) => number + count);
    const self = (number) => apply(variable(number), variable(number));
    return fc.oneof(
      fc.tuple(element, list()).map(
        ([head, tail]) =>
          (lists) =>
            pair(head, tail(under(1, lists))),
      ),
      fc.tuple(list(), list()).map(([body, shared]) => (lists) => {
        return apply(lambda(body([1, 1, ...under(1, lists)])), shared(lists));
      }),
      fc.tuple(held, list(), list()).map(([tested, tail, ifEmpty]) => (lists) => {
        const ifPair = pair(variable(4), tail([3, ...under(4, lists)]));
        return apply(tested(lists), lambda(lambda(lambda(ifPair))), ifEmpty(lists));
      }),
      element.map((head) => () => loop(pair(head, self(2)))),
      held,
    );
  });
  return fc.tuple(element, list(5)).map(([head, tail]) => lambda(pair(head, tail([2]))));
}

const BYTES = fc.integer({ min: 32, max: 126 }).map((byte) => bitsList(byte.toString(2).padStart(8, "0")));

function unlambda() {
  const leaf = one(..."ssskkkiiivdc@|r", ".a", ".b", ".`", "?1", "``sii", "`ci", "`@|");
  const expression = fc.memo((size) => {
    if (size <= 1) return leaf;
    const part = fc.oneof(expression(1), expression(), expression());
    const prefix = one("`", "`", "``s", "``s", "``s`k", "``s`d");
    return fc.tuple(prefix, part, part).map((parts) => parts.join(""));
  });
  const start = one("`", "``.x", "```sii``s``s`k.y", "```sii``s`d``@|");
  return fc
    .tuple(start, expression(5), expression(3), one("", "", "", "`e"))
    .map(([head, body, last, exit]) => {
      return `\`${head}${body}i${exit}${last}`;
    });
}

export const LAMBDA_PROGRAMS = {
  unlambda: unlambda(),
  blc: fc.oneof(blc(one(TRUE, FALSE)), blc(one(TRUE, FALSE)), blc(BYTES).map(pack)),
};
