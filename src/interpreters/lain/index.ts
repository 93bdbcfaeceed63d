import type { Language } from "../machine.js";
import { LainMachine } from "./machine.js";

export const lain: Language = {
  id: "lain",
  name: "LAIN",
  aliases: [],
  extensions: [".lain"],
  author: "Valtsu0",
  summary: "Prints every line that has no semicolon, and rewrites its own lines as it runs.",
  cheatSheet: {
    commands: [
      ["any text", "A line with no semicolon prints itself"],
      ["x;", "Read a line of input into x"],
      ["x = a;", "Copy a value"],
      ["x = a + b;", "Add integers, or join text"],
      ["x = a - b;", "Subtract; also min and max"],
      ["goto a;", 'Go to a line (the first is 0) or a "label"'],
      [":name;", "A label"],
      ["line n a;", "Replace line n with a, which may be code"],
      ['12  "hi"  x  #', "Values; # is the next line's number"],
      ["line # x;", "Print x, by writing it over the next line"],
    ],
    step: "Running one line is one step.",
    endOfInput: "A read after the end of input ends the program.",
  },
  lineNumbers: "from_zero",
  defaultMaxSteps: 400_000_000,
  snapshotVersion: 2,
  load: (source, host, tier) => new LainMachine(source, host, tier !== "plain"),
};
