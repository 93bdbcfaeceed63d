import fc from "fast-check";

const one = fc.constantFrom;
const several = (item, minLength, maxLength) =>
  fc.array(item, { minLength, maxLength, size: "max" }).map((items) => items.join(""));
/** Fills the gaps of a template with random text. */
const text = (parts, ...gaps) => fc.tuple(...gaps).map((filled) => String.raw({ raw: parts }, ...filled));

function brainflak() {
  const { code } = fc.letrec((tie) => ({
    code: several(tie("command"), 1, 4),
    command: fc.oneof(
      { maxDepth: 3 },
      one("()", "()", "[]", "{}", "<>", "(())", "(({}))"),
      text`(${tie("code")})`,
      fc.oneof(text`[${tie("code")}]`, text`<${tie("code")}>`, text`(()()()){({}[()]<${tie("code")}>)}`),
    ),
  }));
  return text`${one("#-a\n", "#-a\n", "#-cr\n", "#-n\n", "")}${several(code, 2, 4)}([])`;
}

/** Expressions of each kind, so that most programs run for a while, with blocks called from every operator that can. */
function golfscript() {
  const limited = (simple, ...nested) =>
    fc.oneof({ maxDepth: 3, depthIdentifier: "golfscript" }, simple, ...nested);
  const { integer, list } = fc.letrec((tie) => {
    const [integer, list, body] = [tie("integer"), tie("list"), tie("body")];
    return {
      integer: limited(
        one(" 0", " 1", " 3", " 7", " -2", " x", " 9rand", " 99999999999999999999"),
        text`${integer}${body}`,
        text`${list}${one(",", "3base", " 0+{+}*", "[5]+{4>}?", "{}%1?")}`,
        text`${integer}${integer}{${body}}{${body}}if`,
      ),
      list: limited(
        one(" 4,", " l", ' "abca"', " [3 1 2]", " i", " '1 2'"),
        text`${list}{${body}}${one("%", ",", "$")}`,
        text`${list}${list}${one("+", "+", "-", "|", "&", "^")}`,
        text`[${list}${list}[1]]zip 0=`,
        text`${list}${one("-1%", "1>", "2<", "$", "2*", ");", ":l", "`", "2/1=[]+", " l\\+:l")}`,
        text`[${integer}${integer}]`,
        text`[${list}{${body}}/]`,
        text`${list}${integer}\`{+}+%`,
        text` 1{9<}{.+}/`,
      ),
      /** A body turns one integer into another. */
      body: limited(
        one(
          ")",
          "(",
          ".*7%",
          "~",
          "!",
          ":x",
          " f",
          ".p",
          '"2+:fresh fresh+"~',
          " 2{)}*",
          "7%{.}{(}while",
          "3%{).4<}do",
        ),
        text`${integer}${one("+", "-", "^", "<", "\\;")}`,
        text`${body}${body}`,
      ),
    };
  });
  const statement = fc.oneof(
    text`${list}${one(" p", " puts", "")}`,
    text`${integer}${one(" p", ":x;")}`,
    one("{0=}:!;", " 0{.30=}{)}until", "[.]"),
  );
  return text`:i;2:x;[1 2]:l;{3*}:f;${several(statement, 2, 6)}`;
}

export const GOLF_PROGRAMS = { brainflak: brainflak(), golfscript: golfscript() };
