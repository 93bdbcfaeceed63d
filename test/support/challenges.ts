import { computeToEnd } from "../../src/challenges/compute-judging.js";
import { readChallengeFile } from "../../src/challenges/format/file.js";
import { toProposal } from "../../src/challenges/proposals.js";
import { readLimits } from "../../src/settings/limits.js";

export const LIMITS = readLimits({});

/** Its hidden inputs and outputs are long enough not to turn up in a message by chance. */
export const DOUBLE = {
  title: "Double",
  statement: "Print twice the input.",
  examples: [{ input: "2", output: "4" }],
  tests: [
    { input: "7654321", output: "15308642" },
    { input: "1234567", output: "2469134" },
  ],
};
export const SECRETS = /7,?654,?321|15,?308,?642|1,?234,?567|2,?469,?134/;

/** 17 bytes and one step. */
export const SHORT = "out _input_ mul 2";
/** 21 bytes and two steps. */
export const LONG = "a = _input_ out a + a";
export const IN_LAIN = "a;\na = a + a;\nline 3 a;\n?";
/** Right, with so many more bytes. */
export const padded = (count) => SHORT.replace(" ", " ".repeat(1 + count));

/** Any number that is larger than the input is right. The checker fails on an output that is not a number. */
export const LARGER = {
  title: "Larger",
  statement: "Print a larger number.",
  examples: [{ input: "2", output: "3" }],
  tests: [{ input: "7654321", output: "15308642" }],
  checker: {
    language: "aeav",
    code: `skip = _input_ n = _input_ skip = _input_ answer = _input_
      verdict = "[answer] is not above [n]." if answer - n > 0 verdict = "ok" out verdict`,
  },
};

/** Takes a file's text, or its fields. */
export function proposalOf(file, deadlineMs?) {
  const read = readChallengeFile(typeof file === "string" ? file : JSON.stringify(file), LIMITS);
  if (read.problems) throw new Error(read.problems.join("\n"));
  return toProposal(read.definition, LIMITS, deadlineMs);
}

export const prepared = (file) => computeToEnd({ kind: "proposal", proposal: proposalOf(file) });

export function judge(file, code, language = "aeav") {
  const { rules, hidden, checker } = prepared(file);
  return computeToEnd({ kind: "entry", entry: { language, code }, rules, hidden, checker });
}
