import fc from "fast-check";

const one = fc.constantFrom;
const upTo = (max) => fc.integer({ min: 0, max }).map(String);
const several = (item, maxLength, separator) =>
  fc.array(item, { minLength: 1, maxLength, size: "max" }).map((items) => items.join(separator));
/** A template whose parts may be arbitraries. */
const text = (strings, ...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((values) => String.raw({ raw: strings }, ...values));

function chef() {
  const list = "Ingredients.\n3 g salt\n70 ml milk\n2 cups oil\n9 eggs\n40 g rice";
  const food = one("salt", "oil", "eggs", "rice");
  const bowl = one("the mixing bowl", "the mixing bowl", "the 2nd mixing bowl");
  const simple = fc.oneof(
    text`Put ${fc.oneof(food, one("milk"))} into ${bowl}.`,
    text`Put ${food} into ${bowl}. ${one("Add", "Remove", "Combine")} ${one("salt", "oil")}.`,
    text`Put rice into the mixing bowl. Divide oil into the mixing bowl. Fold ${food} into the mixing bowl.`,
    text`Stir ${bowl} for ${upTo(4)} minutes.`,
    text`Pour contents of ${bowl} into the ${one("", "2nd ")}baking dish.`,
    one("Add dry ingredients.", "Mix the mixing bowl well.", "Stir oil into the mixing bowl."),
    one("Take rice from refrigerator.", "Clean the 2nd mixing bowl.", "Liquefy milk."),
  );
  const loop = (body) =>
    text`Beat the ${food}. ${body} ${one("", "", "Set aside. ")}Whisk the ${food} until beaten.`;
  const method = (sentence) => several(fc.oneof(sentence, loop(several(sentence, 4, " "))), 6, "\n");
  const start = "Put milk into the mixing bowl. Pour contents of the mixing bowl into the baking dish.";
  // A sauce that handed back all of its copy would double the bowl at each call.
  const handOver = "Clean the mixing bowl. Put oil into the mixing bowl.";
  return text`Stew.\n\n${list}\n\nMethod.\n${start} Serve with sauce.
${method(fc.oneof(simple, simple, one("Serve with sauce.")))}\n\nServes 2.

Sauce.\n\n${list}\n\nMethod.\n${several(simple, 8, "\n")}
${handOver} ${one("", "Refrigerate for 2 hours.")}\n\nServes 1.`;
}

function lolcode() {
  const number = fc.oneof(
    one("a", "b", "box'Z n", "box'Z self'Z n", "kid'Z n", 'SRS "a"'),
    one("-7", "2.5", '"010"', '"1.5"', "9007199254740993"),
    upTo(9),
  );
  const operator = one("SUM", "DIFF", "PRODUKT", "BIGGR", "SMALLR");
  const sum = fc.oneof(
    number,
    text`${operator} OF ${number} AN ${number}`,
    text`${one("QUOSHUNT", "MOD")} OF ${number} AN ${one("3", "-2", "0.7")}`,
    text`MAEK ${number} A ${one("NUMBR", "NUMBAR")}`,
    text`SUM OF ${number} AN ${one("I IZ down", "kid IZ grow")} YR ${upTo(4)} MKAY`,
  );
  const yarn = fc.oneof(sum, one("t", '"é😀:)"'), text`SMOOSH t AN ${sum} AN "/" MKAY`);
  const comparison = text`${one("BOTH SAEM", "DIFFRINT")} ${yarn} AN ${sum}`;
  const condition = fc.oneof(
    comparison,
    text`NOT ${yarn}`,
    text`${one("BOTH", "EITHER", "WON")} OF ${comparison} AN ${sum}`,
    text`${one("ALL", "ANY")} OF ${sum} AN ${comparison} AN ${yarn} MKAY`,
  );
  const simple = fc.oneof(
    text`${one("a", "b", "box'Z n", "kid'Z n")} R ${sum}`,
    text`t R ${yarn}`,
    text`VISIBLE ${yarn} " " ${sum}${one("", "!")}`,
    one("GIMMEH t", 'VISIBLE ":{a},:{t}"', "a IS NOW A NUMBR", "kid R I IZ spawn MKAY"),
  );
  const compound = (statement) => {
    const block = text`${one("", "I HAS A a ITZ b\n")}${several(statement, 3, "\n")}`;
    return fc.oneof(
      text`${condition}, O RLY?\nYA RLY\n${block}\nMEBBE ${condition}\n${block}\nNO WAI\n${block}\nOIC`,
      text`${sum}, WTF?\nOMG 1\n${block}\nOMG 2.5\n${block}\nGTFO\nOMG 3\nOMGWTF\n${block}\nOIC`,
      text`IM IN YR l UPPIN YR i TIL BOTH SAEM i AN ${one("2", "5", "60")}\n${block}\nIM OUTTA YR l`,
    );
  };
  return text`HAI 1.3
I HAS A a ITZ 1, I HAS A b ITZ 2, I HAS A t ITZ "t"
HOW IZ I down YR n
  n, O RLY?, YA RLY, FOUND YR SUM OF a AN I IZ down YR DIFF OF n AN 1 MKAY, OIC
  b
IF U SAY SO
O HAI IM box
  I HAS A n ITZ 3
  HOW IZ I grow YR by, ME'Z n R SUM OF ME'Z n AN by, ME'Z n, IF U SAY SO
KTHX
box HAS A self ITZ box
HOW IZ I spawn
  O HAI IM new IM LIEK box, I HAS A n ITZ I IZ down YR 1 MKAY, KTHX
  new HAS A self ITZ new, new
IF U SAY SO
I HAS A kid ITZ LIEK A box
${several(fc.oneof(simple, compound(fc.oneof(simple, simple, compound(simple)))), 6, "\n")}
KTHXBYE
`;
}

function shakespeare() {
  const simple = one("me", "yourself", "Puck", "nothing", "a cat", "a foul pig", "my big old red nose");
  const binary = one("the sum of", "the difference between", "the product of");
  const division = one("the quotient between", "the remainder of the quotient between");
  const operation = (operand) =>
    fc.oneof(
      text`${binary} ${operand} and ${operand}`,
      text`${division} ${operand} and ${one("a fat hog", "the sum of a fine rose and a cow")}`,
      text`${one("twice", "the square of", "the cube of")} ${operand}`,
      text`the ${one("square root", "factorial")} of the square of ${simple}`,
    );
  const value = fc.oneof(simple, operation(simple), operation(operation(simple)));
  const comparison = one("better than", "worse than", "as good as", "not more vile than", "less fair than");
  const sentence = fc.oneof(
    text`you are ${one("", "as sweet as ")}${value}.`,
    text`is ${value} ${comparison} ${value}?`,
    text`remember ${value}.`,
    one("open your heart!", "open your heart!", "open your mind.", "remember me. Recall it."),
    one("listen to your heart.", "recall the rest.", "you are the cube of a big red cat. Speak your mind!"),
  );
  const event = fc.oneof(
    { weight: 4, arbitrary: text`${one("Romeo", "Juliet")}: ${one("", "", "If so, ")}${sentence}` },
    text`Juliet: ${one("If so", "If not")}, let us proceed to scene ${one("II", "III", "IV")}.`,
    text`[Exit Juliet] [Enter Puck] Romeo: ${sentence} [Exeunt] [Enter Romeo and Juliet]`,
  );
  const scene = several(event, 14, "\n");
  return text`A Play.\nRomeo, one.\nJuliet, two.\nPuck, three.\nAct I: All.
Scene I: First.\n[Enter Romeo and Juliet]\nScene II: Second.\n${scene}\nScene III: Third.\n${scene}
Scene IV: Last.\nRomeo: Open your heart. ${one("", "Let us return to scene II.")}\n`;
}

export const PROSE_PROGRAMS = { chef: chef(), lolcode: lolcode(), shakespeare: shakespeare() };
