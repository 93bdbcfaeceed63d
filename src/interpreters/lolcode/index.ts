import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";

const SAMPLE = `HAI 1.3
IM IN YR loop UPPIN YR n ...
    TIL BOTH SAEM n AN 3
  MOD OF n AN 2, O RLY?
    YA RLY, VISIBLE n " ODD"
    NO WAI, VISIBLE n
  OIC
IM OUTTA YR loop
KTHXBYE`;

export const lolcode: Language = {
  id: "lolcode",
  name: "LOLCODE",
  aliases: ["lol", "lci"],
  extensions: [".lol", ".lolcode"],
  author: "Adam Lindsay",
  family: "Prose",
  summary: "Variables, loops, functions and objects, in the words of a captioned cat.",
  cheatSheet: {
    commands: [
      ["HAI 1.3 … KTHXBYE", "A program. A comma breaks a line, ... continues one; BTW is a comment"],
      ["I HAS A x ITZ 1  x R 2", "Declare; assign"],
      ['VISIBLE "hi " x  GIMMEH x', "Print (end with ! for no line break); read a line"],
      ["SUM OF x AN y", "Also DIFF, PRODUKT, QUOSHUNT, MOD, BIGGR, SMALLR"],
      ["BOTH SAEM x AN y", "Equal; also DIFFRINT, BOTH OF, EITHER OF, NOT x"],
      ["SMOOSH x AN y MKAY", "Join as text"],
      ["MAEK x A NUMBR", "Cast; also NUMBAR, YARN, TROOF"],
      ["x, O RLY?, YA RLY … MEBBE y … NO WAI … OIC", "If, else if, else"],
      ["x, WTF?, OMG 1 … OMGWTF … OIC", "Switch"],
      ["IM IN YR l UPPIN YR i TIL x … IM OUTTA YR l", "Loop, with i from 0; also NERFIN, WILE"],
      ["GTFO", "Leave a loop or a switch"],
      ["HOW IZ I f YR a AN YR b … FOUND YR x … IF U SAY SO", "A function"],
      ["I IZ f YR 1 AN YR 2 MKAY", "Call it"],
      ["I HAS A b ITZ A BUKKIT  b HAS A k  b'Z k", "An object and its slot"],
      ["SRS x", "The name that x spells"],
    ],
    step: "Each statement, loop test and call is one step.",
    endOfInput: "After the end of input, GIMMEH gives empty text.",
    sample: { source: SAMPLE, output: "0\n1 ODD\n2\n" },
  },
  defaultMaxSteps: 30_000_000,
  snapshotVersion: 1,
  ...onFirstUse(() => import("./load.js")),
};
