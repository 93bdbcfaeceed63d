// Errand has one command on each line: `say TEXT`, `hoard MIB`, `echo` (every line of input) and `spin` (for ever).
const { readFileSync } = require("node:fs");
const { createInterface } = require("node:readline");

const hoarded = [];
for (const [, command, rest] of readFileSync(process.argv[2], "utf8").matchAll(/^(\w+) ?(.*)$/gm)) {
  if (command === "say") console.log(rest);
  if (command === "hoard")
    hoarded.push(...Array.from({ length: Number(rest) }, () => new Uint8Array(2 ** 20).fill(1)));
  if (command === "echo")
    createInterface({ input: process.stdin }).on("line", (line) => console.log(line.slice(0, 100)));
  while (command === "spin");
}
