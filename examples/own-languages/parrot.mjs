// An interpreter for Parrot, a language for short conversations. Each line is one command:
//
//   say Hello, {name}!      prints a line, with what it remembers in place of each {word}
//   ask name Who are you?   prints the question, and remembers the answer
//   pick mood glad sleepy   remembers one of the words, at random
//   if name Polly say Me!   does the rest of the line if `name` is Polly
//   again                   goes back to the first line
import { readFile } from "node:fs/promises";
import { createInterface } from "node:readline/promises";

const lines = (await readFile(process.argv[2], "utf8")).split("\n");
const terminal = createInterface({ input: process.stdin, output: process.stdout });
const memory = new Map();
let next = 0;

const fill = (words) => words.join(" ").replace(/{(\w+)}/g, (_, name) => memory.get(name) ?? "");

const COMMANDS = new Map([
  ["say", (words) => console.log(fill(words))],
  ["ask", async ([name, ...words]) => memory.set(name, await terminal.question(`${fill(words)} `))],
  ["pick", ([name, ...words]) => memory.set(name, words[Math.floor(Math.random() * words.length)])],
  ["if", ([name, value, ...words]) => memory.get(name) === value && obey(words)],
  ["again", () => (next = 0)],
]);

function obey([command, ...words]) {
  if (COMMANDS.has(command)) return COMMANDS.get(command)(words);
  console.error(`Line ${next}: a parrot cannot "${command}".`);
  process.exit(1);
}

// Once the input has ended, no question can be answered.
terminal.on("close", () => process.exit());
while (next < lines.length) {
  const words = lines[next++].match(/\S+/g);
  if (words) await obey(words);
}
terminal.close();
