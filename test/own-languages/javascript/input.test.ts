// When a JavaScript interpreter waits for a reply, which a pipe to Node cannot show.
import { describe, expect, test } from "vitest";
import { interpreterOf, runEngine } from "../../support/engines.js";

const READLINE = `const rl = require("readline").createInterface(process.stdin, process.stdout);`;
const run = (code, settings) => runEngine(interpreterOf("javascript", code), "", settings);

describe("asking for input", () => {
  test.each([
    [
      "after the timers",
      `${READLINE} setTimeout(console.log, 5000, "late"); rl.question("? ", () => rl.close())`,
      ["? late\n"],
    ],
    ["until the input ends", `${READLINE} rl.on("line", console.log)`, ["", "a\n", "a\nb\n"]],
    [
      "with a new interface for each question",
      `(function ask(n) { ${READLINE} rl.question("? ", () => { rl.close(); if (n) ask(0) }) })(1)`,
      ["? ", "? ? "],
    ],
    [
      "in spite of a timer that never ends",
      `setInterval(() => {}, 1000); process.stdin.on("data", () => process.exit())`,
      [""],
    ],
    [
      "not between timers that print",
      `${READLINE} rl.on("line", () => rl.close()); (function type(n) { process.stdout.write("."); if (n > 1) setTimeout(type, 9, n - 1) })(1500)`,
      [".".repeat(1500)],
    ],
    [
      "not once the interface is closed",
      `${READLINE} rl.on("line", console.log); setTimeout(() => rl.close(), 10)`,
      [],
    ],
    ["not if nothing would hear it", `${READLINE} process.stdin.resume()`, []],
    ["not after unref", `process.stdin.on("data", console.log).unref()`, []],
  ])("%s", (_name, code, prompts) => {
    expect(run(code, { input: ["a\n", "b\n"] })).toMatchObject({ status: "ok", prompts });
  });

  test("in raw mode, keys arrive one at a time", () => {
    const code = `process.stdin.setRawMode(true).on("data", (key) => console.log([String(key)]))`;
    expect(run(code, { input: "a😀\n" }).output).toBe("[ 'a' ]\n[ '😀' ]\n[ '\\r' ]\n");
  });

  test("a question is answered by a last line that has no ending", () => {
    expect(run(`${READLINE} rl.question("", console.log)`, { input: "a" }).output).toBe("a\n");
  });

  test("every way of reading takes up where the last one stopped", () => {
    const code = `const fs = require("fs"); fs.readSync(0, Buffer.alloc(1)); console.log(require("prompt-sync")()()); ${READLINE} rl.question("", (line) => { rl.close(); console.log(line, fs.readFileSync(0, "utf8")) })`;
    expect(run(code, { input: "abc\nd\ne" }).output).toBe("bc\nd e\n");
  });
});

describe("the stand-ins", () => {
  test.each([
    [`sync.question("Name? ")`, " é \r\n", "Name? 'é'"],
    [`sync.question("", { defaultInput: "d" })`, "\n", "'d'"],
    [`sync.question("")`, "", "''"],
    [`sync.prompt()`, "a\n", "> 'a'"],
    [`sync.questionInt("N? ")`, "x\n12\n", "N? Input valid number, please.\nN? 12"],
    [`sync.questionFloat("")`, "1.5\n", "1.5"],
    [`[sync.keyIn(), sync.keyIn("", { limit: "$<1-3>" })]`, "ab2\n", "[ 'a', '2' ]"],
    [
      `[sync.keyInYN("Go?"), sync.keyInYNStrict("Go?")]`,
      "yes\n?\nn\n",
      "Go? [y/n]: Go? [y/n]: [ true, false ]",
    ],
    [`sync.keyInSelect(["a", "b"], "Which?")`, "2\n", "\n[1] a\n[2] b\n[0] CANCEL\n\nWhich? [1, 2, 0]: 1"],
    [`[prompt("A? "), prompt("B? ", "b"), prompt({ ask: "C? " })]`, " a\n\n", "A? B? C? [ ' a', 'b', null ]"],
  ])("%s", (call, input, shown) => {
    const code = `import sync from "readline-sync"; import create from "prompt-sync"; const prompt = create({ sigint: true }); console.log("%O", ${call})`;
    expect(run(code, { input }).output).toBe(`${shown}\n`);
  });

  test("a question that needs an answer fails when the input ends", () => {
    expect(run(`require("readline-sync").questionInt()`).message).toContain("The input ended");
  });

  test("a stand-in is used in place of the real package", () => {
    const files = {
      "main.js": `console.log(require("readline-sync").question())`,
      "node_modules/readline-sync/index.js": "throw 1",
    };
    expect(run(files, { input: "a\n" }).output).toBe("a\n");
  });
});
