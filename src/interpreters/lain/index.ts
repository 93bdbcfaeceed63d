import { onFirstUse } from "../kit/on-first-use.js";
import type { Language } from "../machine.js";

export const lain: Language = {
  id: "lain",
  name: "LAIN",
  aliases: [],
  extensions: [".lain"],
  author: "Valtsu0",
  family: "Home languages",
  summary: "Prints every line that has no semicolon, and rewrites its own lines as it runs.",
  cheatSheet: {
    commands: [
      ["any text", "A line with no semicolon prints itself"],
      ["x;", "Read a line of input into x"],
      ["x = a;", "Copy a value. Every part needs spaces around it"],
      ["x = a + b;", "Add integers, or join text"],
      ["x = a - b;", "Subtract; also a min b, and a max b"],
      ['12  "hi"  x  #', "Values; # is the next line's number"],
      ["line n a;", "Replace line n with a, which may be code"],
      ["line # x;", "Print x, by writing it over the next line"],
      ["goto a;", 'Go to a line (the first is 0) or a "label"'],
      [":name;", "A label"],
      [
        "goto t;",
        "There is no if. To branch, compute a line's number: t = n min 1 is 0 only when the count n is 0",
      ],
      ["d = d max e;", "With d = a - b and e = b - a, this is 0 only when a equals b"],
    ],
    step: "Running one line is one step.",
    endOfInput: "A read after the end of input ends the program.",
    sample: {
      source: [
        "n = 3;",
        "line # n;",
        "?",
        "n = n - 1;",
        "t = n min 1;",
        "t = 8 - t;",
        "goto t; to 7, or 8 if n is 0",
        "goto 1;",
        "Go!",
      ].join("\n"),
      output: "3\n2\n1\nGo!\n",
    },
  },
  needsFinalLineBreak: rewritesEmptyLastLine,
  lineNumbers: "from_zero",
  defaultMaxSteps: 400_000_000,
  snapshotVersion: 2,
  ...onFirstUse(() => import("./load.js")),
};

/** An empty last line is nothing but its line break, and a program that prints by rewriting that line needs it. */
function rewritesEmptyLastLine(source: string): boolean {
  if (!source.endsWith("\n\n")) return false;
  const lines = source.slice(0, -1).split("\n");
  return lines.some((text, index) => {
    const target = /^\s*line\s+(\d+|#)[\s"]/.exec(text)?.[1];
    return (target === "#" ? index + 1 : Number(target)) === lines.length - 1;
  });
}
