import { describe, expect, test } from "vitest";
import { MAX_VISITS_PER_STEP } from "../../src/interpreters/golfscript/heap.js";
import { sourceOfBytes } from "../../src/interpreters/kit/source-bytes.js";
import {
  execute,
  executeInSlices,
  executeUpTo,
  runtimeError,
  syntaxError,
  testPrograms,
} from "../support/execute.js";

/** The code starts on an empty stack, and `stack` is the source of what it leaves. */
const leaves = (name, code, stack) => [name, `;${code}\n]\``, { stdout: `[${stack}]\n` }];
const { raw } = String;
/** Gathering the stack and printing it with `puts` takes this many steps. */
const ENDING_STEPS = 7;

testPrograms("golfscript", [
  [
    "input is one string, and the stack is printed",
    "1[2 'a'{b}]",
    { stdout: "é\r\n12a{b}\n" },
    { input: "é\r\n" },
  ],
  ["each token is a step, and so is an assignment", "1 :x;#\n", { steps: 6 + ENDING_STEPS }],
  ["so is each turn", "3{}*[1 2]{}/", { steps: 6 + 9 + ENDING_STEPS }],
  ["the ending uses the program's n", '"!":n', { stdout: "!!" }],
  ["and leaves the stack under its array", ";1 2{.}:n;", { stdout: "122" }],
  ["and its puts", "{,print}:puts 1", { stdout: "3" }],
  [
    "only the low byte of a character is written",
    '[321 -1]""+',
    { stdout: "A\xff\n" },
    { encoding: "latin1" },
  ],
  ["a source is bytes", sourceOfBytes(Buffer.from('"\xe9\0",7:\xff;\xff', "latin1")), { stdout: "27\n" }],
  leaves("arithmetic rounds down", "-7 2/ -7 2% 7 -2% 1 2-3 2 70?", "-4 1 -1 1 2 -3 1180591620717411303424"),
  leaves(
    "bits, comparisons and steps of one",
    "6 3| 6 3& 6 3^ 5~ 1 2< 1 2> 2 2= 5( 5) -4abs",
    "7 2 5 -6 1 0 1 4 6 4",
  ),
  leaves("stack words", "1 2 3@\\.2$ -1$ 9$;", "2 1 3 3 1"),
  leaves("; on an empty stack does nothing", ";;1", "1"),
  leaves("popping lowers every open mark", "1 2[[\\]3] 4[.] 5[1$]", "[[2 1] 3] [4 4] 5 [[4 4]]"),
  leaves("] with no mark takes all", "1 2]3", "[1 2] 3"),
  leaves("an integer is coerced", '1[2]+ 1"2"+ 1{2}+', '[1 2] "12" {1 2}'),
  leaves("an array is coerced", '[97[98]"c"]""+ [97[98]"c"]{}+', '"abc" {97 b c }'),
  leaves("a string keeps integers that are no bytes", '[300]""+.0=', '"," 300'),
  leaves("set operators", "[1 1 2 3][3 4]- [1 1 2][3]| [1 1 2][1]& [1 2][2 3]^", "[1 1 2] [1 2 3] [1] [1 3]"),
  leaves("equality ignores kinds", '[97]"a"= [[97]"a"{a}5].& [[1]][1]=', "1 [[97] 5] 0"),
  leaves("a string comes first in a comparison", '[1]"b"< "a""b"< [1 2][1]>', "0 1 1"),
  leaves("indexes", '"abc"-1= "abc"3= "abc"-1< 1"abc"> "abc"-9> {abc}1<', '99 "ab" "bc" "abc" {a}'),
  leaves("ends", '[1 2]( "ab") ""); [](;', '[2] 1 "a" 98 "" []'),
  leaves(
    "repeating and joining",
    '2"ab"* [1[65]]"-"* [[1]2][0]* "ab"","* []"a"*',
    '"abab" "1-A" [1 0 2] "a,b" ""',
  ),
  leaves("a join takes the latest kind", '[1"a"2][7]* [{a}{b}]","*', raw`"\x01\aa\a2" {a ,b}`),
  leaves("splitting", '"a,,b"","/ "a,,b"","% "abc"[98]/', '["a" "" "b"] ["a" "b"] [[97] [99]]'),
  leaves("groups and strides", '5,2/ "abc"-2/ 5,-2% 5,9%', '[[0 1] [2 3] [4]] ["cb" "a"] [4 2 0] [0]'),
  leaves("searching", '[5 6]6? "abc""bc"? ["a""b"]"b"? [[1][2]][2]? [1]2?', "1 1 1 1 -1"),
  leaves("sorting", '[10 9 -1]$ ["b"[97]"ab"]$ "ba"$', '[-1 9 10] [[97] "ab" "b"] "ab"'),
  leaves("sorting by a block is stable", "[3 1 4 2]{2%}$", "[4 2 3 1]"),
  leaves("zip", '[[1 2][3]]zip ["ab"[99]]zip', '[[1 3] [2]] ["ac" "b"]'),
  leaves("base", "-6 2base 0 2base 7 -3base [1 2]10base", "[1 1 0] [] [-1 -2 0 -2] 12"),
  leaves("base, past 2^53", "10 21?5+1000base.1000base", "[1 0 0 0 0 0 0 5] 1000000000000000000005"),
  leaves("map takes all that a turn adds", '[1 2]{.}% "ab"{)"-"}% 5[1]{+}%', '[1 1 2 2] "b-c-" 6 []'),
  leaves(
    "each, fold, filter and find",
    '[1 2]{)}/ [1 2 3]{-}* []{+}* "abc"{98>}, 9,{4>}? 2,{4>}?',
    '2 3 -4 "c" 5',
  ),
  leaves("of two blocks the first is the code", "{+}{ab}*", "195"),
  leaves("unfold", "1{9<}{.+}/", "[1 2 4 8]"),
  leaves("if, do, while and until", "0{1}2if 3{(.}do 3{.}{(}while 0{.3=}{)}until", "2 0 0 3"),
  leaves("and, or and xor", "1{2}and 0 2and 0{3}or 1 2xor 0 2xor", "2 0 3 0 2"),
  leaves("conditions go through the program's !", "{5=}:!; 0 1 2if 3{).}do 9{.}{(}while", "1 5 5"),
  leaves("of whose results only 0 is false", "{;[]}:!; 1 2 3if", "3"),
  leaves("but filters do not", "{;1}:!; [0 1]{},", "[1]"),
  leaves("any token can be assigned", '7:1;1 01{*}:+;2 3+8:"a";"a"9:\t;\t', "7 1 6 8 9"),
  leaves("text that is run sees assignments, even later ones", '"12 ab"{+}+:f; 3:12; 4:ab; f', "7"),
  leaves("and can make variables and blocks", "'5:new;{new{)}}'~~~ 'new'~ '{1'~ '2}3'~", "6 5 {1} 2"),
  leaves("appending never changes the original", "[1 2].3+\\.4+\\1>5+", "[1 2 3] [1 2 4] [2 5]"),
  leaves("single quotes", raw`'\'\\\n'`, raw`"'\\\\n"`),
  leaves("double quotes", raw`"\101\x41\q\s\e\u00e9\C-a\M-\c?\777"`, raw`"AAq \e\xC3\xA9\x01\xFF\xFF"`),
  leaves("a # is escaped where Ruby would run it", "'#{#a#$'", raw`"\#{#a\#$"`),
  ["too few values", ";1+", runtimeError("needs 2 values, but the stack has only 1", 1, 3)],
  ["a block that leaves no result", ";[1]{;},", runtimeError("needs 1 value", 1, 8)],
  ["an error inside a block", "é{\n1 0/}~", runtimeError("divides by zero", 2, 4)],
  ["an error in text that is run points at what ran it", '"1 0/" ~', runtimeError("divides by zero", 1, 8)],
  ["a negative power", "2 -1?", runtimeError("negative power", 1, 5)],
  ["a map over an integer", "5{}%", runtimeError("needs a list for its block", 1, 4, "3, is")],
  ["an item of an empty list", "[])", runtimeError("an array that is empty", 1, 3)],
  ["an empty separator", '"a"""/', runtimeError("empty separator", 1, 6, "1/")],
  ["mixed sorting", "[1[1]]$", runtimeError("cannot be put in order", 1, 7)],
  ["base 1", "2 1base", runtimeError("no digits in base 1", 1, 4)],
  ["an open string", 'é "a', syntaxError("never closed", 1, 3)],
  ["an open string in text that is run", `'"a'~`, runtimeError("never closed", 1, 5)],
  ["a bad escape", raw`"\xg"`, syntaxError("names no character", 1, 1, "single quotes")],
]);

test.each([
  ["1}2", "1\n", "has no { before it"],
  ["{1", "{1}\n", "never closed"],
  ['"#{1}"', "#{1}\n", "plain text"],
  ["“a”1", "1\n", "not the command"],
  ["1prnt", "1\n", '"prnt" is never assigned'],
])("%s runs, with a warning", (source, stdout, message) => {
  expect(execute("golfscript", source)).toMatchObject({
    stdout,
    warnings: [{ message: expect.stringContaining(message) }],
  });
});

test("rand stays below its limit, as the seed decides", () => {
  const outputs = Array.from(
    { length: 30 },
    (_, seed) => execute("golfscript", "3rand 0rand", { seed }).stdout,
  );
  expect([...new Set(outputs)].sort()).toEqual(["00\n", "10\n", "20\n"]);
});

describe("memory", () => {
  const statusOf = (source, maxMemoryBytes = 2 ** 20) =>
    execute("golfscript", source, { maxMemoryBytes }).status;

  test("a step that leaves more than the limit live fails, to the byte", () => {
    // The input and the range each have a stack entry and a list.
    const bytes = 2 * (8 + 64) + 8 * 1000;
    expect([bytes, bytes - 1].map((limit) => statusOf("1000,;", limit))).toEqual(["ok", "memory_limit"]);
  });

  test("a shared list is paid for once, and a dropped one not at all", () => {
    expect(statusOf("50000,:a;[{a}1000*],{50000,;}100*")).toBe("ok");
  });

  test.each([
    ["copies", "50000,{.-1%}99*"],
    ["doubling", "[1]{.+}99*"],
    ["repeating", '"a"2 60?*'],
    ["many pieces", "99999,1/"],
    ["the stack", "{1 1}do"],
    ["marks", "{[1}do"],
    ["calls", "{f}:f~"],
    ["calls of text", '"f~":f~'],
    ["code", '"1 "50000*:a;a~;a1>~'],
    ["variables", '0{).`"1:a"\\+~}do'],
    ["a set's tables", "30000,.|"],
    ["the blocks of a source", "{};".repeat(13_000)],
    ["large integers", "2 99999?{.)}999*"],
    ["one integer", "2{.*}99*"],
    ["flattening shared arrays", '"a"{[.]}30*""+'],
    ["spelling them", "[]{[.]}30*`"],
    ["comparing them in a set", "[]{[.]}30*.&"],
  ])("cannot be outgrown by %s", (_, source) => {
    expect(statusOf(source)).toBe("memory_limit");
  });

  test("shared arrays cannot make one step endless", () => {
    const tower = "9999,{[.]}60*";
    expect(execute("golfscript", `${tower}${tower}=`).error.message).toContain(
      MAX_VISITS_PER_STEP.toLocaleString("en-US"),
    );
  });

  test("the limit falls on the same step however a run is sliced", () => {
    const source = "[]{.,,.1>\\;[.]+'9'~;1}do";
    const options = { maxMemoryBytes: 20_000 };
    const straight = execute("golfscript", source, options);
    expect(straight.status).toBe("memory_limit");
    expect(executeInSlices("golfscript", source, [1, 7], options)).toEqual(straight);
  });
});

test("a set operator meters a string of huge integers before it spells them all", () => {
  expect(execute("golfscript", ';[2 1000000?]""+3000*[.].|').status).toBe("memory_limit");
});

test.each([
  ["long arrays", "3000,:r;[r r 1+ [1]r+ r]", "3"],
  ["long arrays that differ only at the start", "3000,:r;[[1]r+ [2]r+ [1]r+]", "2"],
  ["a long string and its array", '[3000,.""+]', "1"],
  ["huge integers", "2 66000?:b;[b b) b b 2* b 16 4096?+ b)]", "4"],
])("a set tells apart %s", (_, list, count) => {
  expect(execute("golfscript", `;${list}.&,`).stdout).toBe(`${count}\n`);
});

test("a snapshot holds each large integer once, even when their low bits are alike", () => {
  const source = ";200,{)2 64?*}%3*[2 40000?]3*+:a;99{}*a{+}*2 40000?3*- 2 64?/";
  const { steps, stdout } = execute("golfscript", source);
  expect(stdout).toBe(`${3 * 20_100}\n`);
  expect(executeInSlices("golfscript", source, [500]).stdout).toBe(stdout);
  const { values } = executeUpTo("golfscript", source, steps - 100).snapshot().machine;
  // The running sum is one more, besides the 201 in the list.
  expect(values.filter((value) => typeof value === "bigint").length).toBe(202);
});

test("a search takes linear time, however much the text repeats", () => {
  expect(execute("golfscript", ';"a"60000*"b"+"a"2000*"b"+?').stdout).toBe("58000\n");
});

test("a search and a split agree with JavaScript's on every short text of two letters", () => {
  const texts = (maxLength) =>
    Array.from({ length: 2 ** (maxLength + 1) - 2 }, (_, index) => (index + 2).toString(2).slice(1));
  const [lists, runs] = [texts(7), texts(4)];
  const spell = (strings) => `[${strings.map((text) => `"${text}"`).join("")}]`;
  const source = `;${spell(lists)}{:a;${spell(runs)}{:b;a b?" "a b/"-"*n}/}/`;
  const lines = lists.flatMap((list) =>
    runs.map((run) => `${list.indexOf(run)} ${list.split(run).join("-")}\n`),
  );
  expect(execute("golfscript", source).stdout).toBe(`${lines.join("")}\n`);
});

test("nothing recurses, however deeply arrays and blocks nest", () => {
  const deep = "1{]}30000*";
  const source = `;${deep}:a;${deep}.a=\\.\`,\\.a&,a""+,${"{".repeat(50_000)}${"}".repeat(50_000)};`;
  expect(executeInSlices("golfscript", source, [100_000]).stdout).toBe("160001111\n");
});

test("the view shows the stack, the variables and the loop under way", () => {
  const execution = executeUpTo("golfscript", ':in;["é"{a}]:x;[5[6]]{"1[2"~]}%', 26, { input: "hi" });
  const shown = execution
    .inspect()
    .panels.map(({ title, cells }) => [
      title,
      ...cells.map(({ label = "", value }) => `${label} ${value}`.trim()),
    ]);
  expect(shown).toEqual([
    ["Stack", "[6]", "1"],
    ["Variables", 'in "hi"', raw`x ["\xC3\xA9" {a}]`],
    ["Running", "map 2 of 2: [5 1 [2]]", "block next: [2"],
  ]);
  expect(execution.locate()).toMatchObject({ line: 1, column: 28 });
});
