import { testLikeNode } from "./like-node.js";

const log = (values) => `console.log(${values})`;
const messages = (...codes) =>
  codes.map((code) => `try { ${code} } catch (error) { console.log(error.name, error.message) }`).join("\n");

testLikeNode({
  primitives: `for (const value of [0, -0, 1e21, 0.1 + 0.2, NaN, 5n, "a", "", null, undefined, true, Symbol("s")]) console.log(value); console.log()`,
  objects: log(
    `{ a: 1, "b-c": ["it's", , null], d: { e: { f: { g: 1 } } }, get h() {} }, Object.create(null), new (class Node { next = this })()`,
  ),
  functions: log("function f() {}, () => {}, class A extends Map {}, async function* g() {}, Math.max"),
  "long arrays": log(
    `Array.from({ length: 120 }, (_, n) => n * n), Array(30).fill("word"), new Uint8Array(3), Array(5)`,
  ),
  collections: log(
    `new Map([[1, { a: 2 }]]), new Set("ab"), new WeakMap(), new Date(0), /a/g, new Number(1), (function () { return arguments })(1)`,
  ),
  iterators: log(
    `new Map([[1, 2]]).keys(), new Set([1]).values(), new Map([[1, 2]]).entries(), [].keys(), (function* () {})()`,
  ),
  promises: log("Promise.resolve({ a: 1 }), new Promise(() => {})"),
  "a match": log(`"ab".match(/(?<x>b)/)`),
  "format strings": log(`"%s is %d, %i %f %j %o %c%%", "a", "4", 1.5, "2.5", { a: 1 }, "b", "css", "rest"`),
  inspect: `const { inspect } = require("util"); ${log(`inspect({ a: { b: { c: { d: "é" } } } }, { depth: null, colors: true }), { [inspect.custom]: () => "mine" }, inspect("a\\n")`)}`,
  "an error with no stack": `Error.stackTraceLimit = 0; class Oops extends Error { code = 1 }; ${log(`new Oops("a").stack, String(new TypeError("b")), new RangeError("c")`)}`,
  "a stack starts with the message": log(
    `new TypeError("a").stack.split("\\n")[0], /at named \\(.*main.js:1:/.test((function named() { return new Error().stack })())`,
  ),
  "a stack has the name that a constructor gave": `class Oops extends Error { name = "Oops" }; function Old() { this.message = "b"; Error.captureStackTrace(this, Old) }
    ${log(`new Oops("a").stack.split("\\n")[0], new Old().stack.split("\\n")[0]`)}`,
  "replaced globals do not break the library": `Symbol = class {}; Map = 1; process = require("process"); console.log([1], 2); setTimeout(console.log, 1, "timer")`,
  "the engine's messages": messages(
    "null.a",
    "undefined.a = 1",
    "nothing",
    "{ a; let a }",
    "1n + 1",
    "1n / 0n",
    "Array(-1)",
    "(function f() { f() })()",
  ),
  "groups and counts": `console.group("a"); console.log("b\\nc"); console.groupEnd(); console.count(); console.count(); console.dir({ a: { b: 1 } }, { depth: 0 }); console.clear(); console.info(1)`,
  tables: `console.table([{ a: 1, b: "x" }, { a: [1] }]); console.table([1, "two"]); console.table(new Map([["k", 1]])); console.table({ r: { a: 1, b: 2 } }, ["b"]); console.table(3)`,
  "console.log goes through stdout": `const { write } = process.stdout; process.stdout.write = (text) => write.call(process.stdout, "<" + text); console.log(1)`,
  Buffer: log(
    `Buffer.from("é😀"), Buffer.from("ff00", "hex").toString("base64"), Buffer.from([251, 255]).toString("base64url"), Buffer.from("-_8", "base64url"), Buffer.concat([Buffer.alloc(2, 1), Buffer.of(2)]).readUInt16BE(1), Buffer.byteLength("é"), Buffer.from([0xe2, 65]).toString(), Buffer.from("abc").slice(1).toString("utf8", 1), JSON.stringify(Buffer.from("a")), Buffer.from("a") instanceof Uint8Array, { a: Buffer.alloc(60) }`,
  ),
  "filling a Buffer": `for (const parts of [[257], [-1, 1], [7, 1, 3], [7, 3, 1], ["ab", 1], ["ff", "hex"], [1, 0, 5], [1, -1]]) try { console.log(Buffer.alloc(4).fill(...parts)) } catch (error) { console.log(error.name) }`,
  "clearing a large Buffer fits the step limit": `const tape = Buffer.alloc(3e6); for (let n = 0; n < 10; n++) tape.fill(n); console.log(tape.at(-1))`,
  encoders: `const decoder = new TextDecoder(); ${log(`new TextEncoder().encode("é\\ud800"), [decoder.decode(Uint8Array.of(0xef, 0xbb, 0xbf, 97, 0xc3), { stream: true }), decoder.decode(Uint8Array.of(0xa9))], new TextDecoder("utf-16le").decode(Uint16Array.of(233)), btoa("a"), atob("YQ==")`)}; ${messages(`new TextDecoder("utf8", { fatal: true }).decode(Uint8Array.of(255))`)}`,
  events: `const Emitter = require("events"); function Old() { Emitter.call(this) } require("util").inherits(Old, Emitter.EventEmitter); const old = new Old(); Emitter.once(old, "a").then(console.log); old.once("a", console.log).emit("a", 1, 2); ${messages(`old.emit("error", new Error("b"))`)}`,
  streams: `const { Readable, Transform, pipeline } = require("stream"); pipeline(Readable.from(["a", "b"]), new Transform({ transform: (piece, _, done) => done(null, String(piece).toUpperCase()) }), process.stdout, () => {})`,
  assert: `const assert = require("assert"); assert(1); assert.equal(1, "1"); assert.notEqual(null, 0); assert.deepEqual({ a: [1] }, { a: ["1"] }); assert.deepStrictEqual(new Set([{}]), new Set([{}])); assert.notDeepStrictEqual([0], [-0]); assert.notDeepEqual(new Date(1), new Date(2)); assert.throws(() => null.a, TypeError);
    ${messages(`assert(0, "mine")`, "assert.strictEqual(1, 2)", "assert.equal(1, 2)", "assert.fail()", "assert.throws(() => {})", `assert.strict.deepEqual([1], ["1"], new Error("deep"))`)}`,
  util: `const util = require("util"); ${log(`util.format("%s:%s", 1), util.types.isRegExp(/a/), util.types.isAsyncFunction(async () => {}), util.types.isNativeError(new TypeError()), util.isDeepStrictEqual([1], [1]), util.stripVTControlCharacters("\\x1b[1ma"), util.parseArgs({ options: { debug: { type: "boolean", default: false } }, allowPositionals: true })`)}`,
  URL: `const url = new URL("../b?x=1 2#h", "https://example.org/a/c"); ${log(`url.href, url.searchParams.get("x"), require("querystring").parse("a=1&a=2").a, require("url").parse("/a?b").pathname`)}`,
  structuredClone: `const value = { map: new Map([[1, [2n]]]), bytes: Uint8Array.of(1), none: undefined }; value.self = value; ${log("structuredClone(value)")}`,
  "RegExp.$1": `/(a)(b)/.test("xaby"); ${log(`RegExp.$1, RegExp.$2, RegExp.lastMatch, RegExp.rightContext, "12".replace(/(\\d)/, "") + RegExp.$1`)}`,
  locales: log(
    `(1234567.8916).toLocaleString(), 1000n.toLocaleString(), (0.5).toLocaleString("en", { minimumFractionDigits: 2 }), ["b", "A", "é", "a", "_", "1", "f"].sort((x, y) => x.localeCompare(y)), [...new Intl.Segmenter().segment("a👨‍👩‍👧👍🏽🇫🇮é")].length`,
  ),
  "random numbers": `const crypto = require("crypto"); ${log("crypto.randomInt(3, 4), crypto.randomBytes(2).length, crypto.randomUUID().length, Array.from({ length: 600 }, Math.random).every((each) => each >= 0 && each < 1)")}`,
  "recursion as deep as Node's": log("(function depth(n) { return n ? depth(n - 1) + 1 : 0 })(9000)"),
  "a changed prototype does not break the library": `Object.prototype.extra = function () {}; Array.prototype.last = function () {}; String.prototype.replaceAll = () => "mine"; ${log(`[1], { a: 1 }, require("fs").readFileSync(process.argv[2], "utf8")`)}; setTimeout(console.log, 1, "timer")`,
});
