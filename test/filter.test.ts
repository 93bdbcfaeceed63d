import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { describe, expect, test } from "vitest";
import { Automaton, FOUND, START } from "../src/text/filter/automaton.js";
import { filterOf } from "../src/text/filter/filter.js";
import { MAX_ENTRY_LENGTH, MAX_LIST_LENGTH, readWordList } from "../src/text/filter/word-list.js";

const matches = (entry, text) => filterOf([entry], false)(text);
const isInvite = filterOf([], true);

describe("an entry", () => {
  test.each([
    ["bandit", "a BANDIT!"],
    ["bandit", "**bandit**_x"],
    ["bandit", "ｂａｎｄｉｔ"],
    ["bandit", "𝐛𝐚𝐧𝐝𝐢𝐭"],
    ["bandit", "ʙᴀɴᴅɪᴛ"],
    ["bandit", "🇧🇦🇳🇩🇮🇹"],
    ["bandit", "\u0412\u0410ND\u0406\u0422"],
    ["bandit", "bándït"],
    ["bandit", `b${"\u0301\u0316".repeat(50)}andit`],
    ["bandit", "ban\u200bd\u00adi\ufe0f\u3164t"],
    ["bandit", "a\u200bbandit"],
    ["bandit", "b\0a\0n\0d\0i\0t\0"],
    ["bandit", "ban\u001b[1;31mdit"],
    ["bandit", String.raw`out "a\nbandit"`],
    ["BANDIT", "bandit"],
    ["band*", "a bandit"],
    ["*dit", "a bandit"],
    ["*and*", "a bandit"],
    ["highway robber", "highway \n\t robber"],
    ["c++", "I like C++."],
    ["🍆", "a🍆b"],
    ["вор", "ВОР"],
    ["straße", "STRASSE"],
    ["泥棒", "あの泥棒です"],
  ])("%j matches %j", async (entry, text) => expect(await matches(entry, text)).toBe(true));

  test.each([
    ["band", "bandit"],
    ["band*", "husband"],
    ["*band", "bandit"],
    ["bandit", "ban dit"],
    ["bandit", "b4ndit"],
    ["fail", "fall"],
    ["c++", "c"],
    ["(a+)+b", "aaab"],
    ["かき", "がぎ"],
  ])("%j does not match %j", async (entry, text) => expect(await matches(entry, text)).toBe(false));

  test("is found wherever a long text is cut into pieces, and a cut makes no new word", async () => {
    for (let length = 4080; length < 4100; length++) {
      expect(await matches("highway robber", `${".".repeat(length)}highway  robber`)).toBe(true);
      expect(await matches("bandit", `${".".repeat(length)}𝐛𝐚𝐧𝐝𝐢𝐭`)).toBe(true);
      expect(await matches("bandit", `${"x".repeat(length)}bandit`)).toBe(false);
    }
    expect(await matches("bandit", `ban${"\u200b".repeat(20_000)}dit`)).toBe(true);
  });
});

test.each([
  ["https://discord.gg/abc", true],
  ["DISCORD.GG/abc", true],
  ["discord . gg / abc", true],
  ["disc\u200bord.gg/abc", true],
  ["https://ptb.discord.com/invite/abc", true],
  ["discordapp.com/invite/abc", true],
  ["https://discord.com/channels/1/2", false],
  ["I left Discord. gg everyone", false],
])("whether %j is an invite: %s", async (text, expected) => expect(await isInvite(text)).toBe(expected));

test("a server that hides nothing has no filter", () => {
  expect(filterOf([], false)).toBeUndefined();
});

test("the automaton finds what a plain search finds", () => {
  const random = xoroshiro128plus(Number(process.env.TEST_SEED ?? 1));
  const textOf = (min, max) =>
    Array.from({ length: uniformInt(random, min, max) }, () => "abc"[uniformInt(random, 0, 2)]).join("");
  for (let round = 0; round < 3000; round++) {
    const [patterns, text] = [Array.from({ length: 4 }, () => textOf(2, 7)), textOf(0, 30)];
    const isFound = new Automaton(patterns).read(START, text) === FOUND;
    expect(isFound, `${patterns} in ${text}`).toBe(patterns.some((pattern) => text.includes(pattern)));
  }
});

describe("a list", () => {
  test("is split at commas and line breaks, and loses repeats", () => {
    expect(readWordList(" a, b c\r\n\n*d*,a,").words).toEqual(["a", "b c", "*d*"]);
    expect(readWordList("").words).toEqual([]);
  });

  test.each(["a\tb c", "a; b c;", '"a","b c"', '"a";"b c"', "“a”, “b c”", "a，b c", "a、b c"])(
    "may be written as %j",
    (text) => {
      expect(readWordList(text).words).toEqual(["a", "b c"]);
    },
  );

  test("keeps a semicolon or a quotation mark that is part of an entry", () => {
    expect(readWordList(';), 6"').words).toEqual([";)", '6"']);
  });

  test.each(["*", "**", "\u200b", "*\u200b*", "a\0"])("refuses the entry %j", (entry) => {
    expect(readWordList(`fine,${entry}`).problem).toContain("nothing visible");
  });

  test("has limits on an entry and on the whole", () => {
    expect(readWordList("a".repeat(MAX_ENTRY_LENGTH)).kind).toBe("words");
    expect(readWordList("a".repeat(MAX_ENTRY_LENGTH + 1)).problem).toContain("60 characters");
    const entries = Array.from({ length: MAX_LIST_LENGTH / 8 }, (_, index) => String(index).padEnd(7, "x"));
    expect(readWordList(`${entries}y`).kind).toBe("words");
    expect(readWordList(`${entries}yy`).problem).toContain("4,000 characters");
    expect(readWordList(`${entries}ﬃ`).problem).toContain("4,000 characters");
  });
});
