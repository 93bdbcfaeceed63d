import { testLikeNode } from "./like-node.js";

const ORDER = `
  const { log } = console;
  setTimeout(() => { log("timer"); Promise.resolve().then(() => log("its job")); process.nextTick(log, "its tick") });
  setTimeout(log, 0, "second timer");
  Promise.resolve().then(() => { log("job"); process.nextTick(log, "tick of a job") }).then(() => log("next job"));
  queueMicrotask(() => log("microtask"));
  process.nextTick(() => { log("tick"); process.nextTick(log, "tick of a tick") });
  log("main")`;

const READLINE = `const rl = require("readline").createInterface({ input: process.stdin, output: process.stdout });`;

testLikeNode({
  "ticks, jobs and timers": ORDER,
  "ticks, jobs and timers in an ES module": { "main.mjs": ORDER },
  "timers fire by their delay": `for (const delay of [90, 30, 60, 30, "1"]) setTimeout(console.log, delay, delay)`,
  "an immediate comes before a timer after I/O": `require("fs").stat(".", () => { setTimeout(console.log, 0, "timer"); setImmediate(console.log, "immediate") })`,
  "a chain of immediates lets a timer in": `let isDone; setTimeout(() => { isDone = true }, 3); (function spin() { isDone ? console.log("done") : setImmediate(spin) })()`,
  clearing: `let count = 0; const timer = setInterval(() => { console.log(++count); if (count === 3) clearInterval(timer) }, 1);
    clearTimeout(+setTimeout(console.log, 0, "no")); clearImmediate(setImmediate(console.log, "no")); clearTimeout(); clearInterval(null)`,
  unref: `setInterval(console.log, 5000, "no").unref(); setTimeout(console.log, 1, "yes").unref(); setTimeout(console.log, 40, "end")`,
  "the clock follows a timer": `const [date, mark, exact] = [Date.now(), performance.now(), process.hrtime()];
    setTimeout(() => console.log(Date.now() - date >= 29, performance.now() - mark >= 28, process.hrtime(exact)[1] >= 28e6), 30)`,
  "waiting without a timer": `let end = Date.now() + 5; while (Date.now() < end); console.log(Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5))`,
  "timers as promises": `(async () => { console.log(await require("timers/promises").setTimeout(2, "a"), await require("util").promisify(setTimeout)(1, "b")) })()`,
  "exit stops at once": `process.on("exit", (code) => console.log("exit", code)); setTimeout(console.log, 0, "no"); try { process.exit(3) } finally { console.log("no") }`,
  "exitCode and beforeExit": `process.exitCode = 4; process.once("beforeExit", () => setTimeout(console.log, 1, "more"))`,
  "an uncaught error ends the program": `process.on("exit", console.log); setTimeout(() => { throw new Error("a") }); setTimeout(console.log, 20, "no")`,
  "an unhandled rejection ends the program": `console.log(1); Promise.reject(new Error("a")); setTimeout(console.log, 1, "no")`,
  "a rejection may be handled in the same turn": `const failed = Promise.reject(1); process.nextTick(() => failed.catch(console.log))`,
  "listeners for errors": `process.on("uncaughtException", (error, origin) => console.log(error, origin)).on("unhandledRejection", (reason) => console.log(reason));
    Promise.reject("a"); setTimeout(() => { throw "b" }); queueMicrotask(() => { throw "c" })`,
  "data and end": [
    `let text = ""; process.stdin.setEncoding("utf8").on("data", (piece) => { text += piece }).on("end", () => console.log([text]))`,
    "a\né\nc",
  ],
  readable: [
    `process.stdin.on("readable", () => { for (let byte; (byte = process.stdin.read(1)); ) console.log(byte[0]) })`,
    "a\nbc\n",
  ],
  "for await over stdin": [
    {
      "main.mjs": `let text = ""; for await (const piece of process.stdin) text += piece; console.log([text])`,
    },
    "a\nb\n",
  ],
  "stream/consumers": [`require("stream/consumers").text(process.stdin).then(console.log)`, "a\né"],
  "a pipe to stdout": [
    `process.stdin.pipe(process.stdout); process.stdin.on("end", () => console.log("end"))`,
    "a\nb\n",
  ],
  "a paused stdin lets the program end": [
    `process.stdin.once("data", (piece) => { console.log(piece); process.stdin.pause() })`,
    "a\n",
  ],
  "polling for input": [
    `let text; process.stdin.on("data", (piece) => { text = piece }); const timer = setInterval(() => { if (text) { console.log(text); clearInterval(timer) } }, 10)`,
    "a\n",
  ],
  lines: [
    `${READLINE} rl.prompt(); rl.on("line", (line) => { console.log([line]); rl.prompt() }).on("close", () => console.log("closed"))`,
    "a\r\n\nb\n",
  ],
  "a last line with no ending": [`${READLINE} rl.on("line", (line) => console.log([line]))`, "a\nb"],
  questions: [
    `${READLINE} rl.question("A? ", (a) => rl.question("B? ", (b) => { console.log(a + b); rl.close() }))`,
    "1\n2\n",
  ],
  "a question that is never answered": `${READLINE} rl.question("A? ", () => console.log("no")); rl.on("close", () => console.log("closed"))`,
  "a question after close": `${READLINE} rl.close(); try { rl.question("A? ", () => {}) } catch (error) { console.log(error.code) }`,
  "a promisified question": [
    `${READLINE} require("util").promisify(rl.question).bind(rl)("A? ").then(console.log)`,
    "1\n",
  ],
  "readline/promises": [
    {
      "main.mjs": `import * as readline from "node:readline/promises"; import { stdin, stdout } from "node:process";
    const rl = readline.createInterface(stdin, stdout); console.log(await rl.question("A? ")); rl.close()`,
    },
    "1\n",
  ],
  "for await over the lines of a file": `(async () => { for await (const line of require("readline").createInterface({ input: require("fs").createReadStream(process.argv[2]), crlfDelay: Infinity })) console.log([line]) })()`,
  keypress: [
    `require("readline").emitKeypressEvents(process.stdin); process.stdin.on("keypress", (text, key) => console.log([text], key.name, key.shift))`,
    "aB 1\n",
  ],
  "the cursor": `const readline = require("readline"); readline.cursorTo(process.stdout, 2); readline.cursorTo(process.stdout, 1, 2); readline.moveCursor(process.stdout, -1, 2); readline.clearLine(process.stdout, 0); readline.clearScreenDown(process.stdout)`,
});
