import type { Host } from "../host/host.js";
import { locateInSource } from "../kit/diagnostic.js";
import { quote } from "../kit/text.js";

export interface Flags {
  readonly input: "numbers" | "characters" | "none";
  readonly output: "numbers" | "characters" | "none";
  /** Whether the last input is on top at the start, and the bottom of the stack is written first at the end. */
  readonly isReversed: boolean;
}

const KNOWN_LETTERS = "aAcnNr";
const LONG_FLAGS = new Map([
  ["--ascii-in", "-a"],
  ["--ascii-out", "-A"],
  ["--ascii", "-c"],
  ["--no-in", "-n"],
  ["--no-out", "-N"],
  ["--reverse", "-r"],
]);

/** The reference takes its flags from the command line. Here they are a first line such as `#-A`, its comment. */
export function readFlags(source: string, host: Host): Flags {
  const letters = readLetters(source, host);
  // Each of these three overrides those before it.
  const mode = [...letters].findLast((letter) => "aAc".includes(letter));
  const reading = mode === "a" || mode === "c" ? "characters" : "numbers";
  const writing = mode === "A" || mode === "c" ? "characters" : "numbers";
  return {
    input: letters.includes("n") ? "none" : reading,
    output: letters.includes("N") ? "none" : writing,
    isReversed: letters.includes("r"),
  };
}

function readLetters(source: string, host: Host): string {
  const [line = ""] = source.split("\n", 1);
  const words = line.replace(/^#/, "").trim().split(/\s+/);
  const flags = words.map((word) => LONG_FLAGS.get(word) ?? word);
  if (!flags.every((flag) => /^-[A-Za-z]+$/.test(flag))) return "";
  const letters = flags.join("").replaceAll("-", "");
  if (line.startsWith("#") && [...letters].every((letter) => KNOWN_LETTERS.includes(letter))) return letters;
  host.warn(() => ({
    message: `${quote(line)} is only a comment.`,
    hint: "Flags are a first line such as #-A, with any of a, A, c, n, N and r.",
    ...locateInSource(source, { start: 0, end: line.length }),
  }));
  return "";
}
