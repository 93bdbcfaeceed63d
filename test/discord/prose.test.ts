import { rulesExtended, SimpleMarkdown } from "discord-markdown-parser";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fitStatement } from "../../src/commands/challenges/render/statement.js";
import { filterOf } from "../../src/text/filter/filter.js";

const shown = (statement, room = 1800) => fitStatement(statement, room).text.replaceAll("\u200b", "");
const parser = SimpleMarkdown.parserFor(rulesExtended);
const nodesOf = (nodes) =>
  nodes.flatMap((node) => [node, ...(Array.isArray(node.content) ? nodesOf(node.content) : [])]);

describe("a statement", () => {
  test.each([
    "**bold**, *italic*, _italic_, __underlined__, ~~struck~~ and ||hidden||",
    "***both*** and **bold with *italic***",
    "the **n**th, un**believ**able",
    "`a*b` and **`code`**",
    "> quoted\nnot quoted",
    "### Input\n- one\n  - nested\n1. first",
    "```js\nconst a = `**`;\n```",
    "||```\nthe answer\n```||",
    "<https://example.com/a_(b)>",
    "👩‍💻 stays whole",
  ])("keeps %j", (statement) => expect(shown(statement)).toBe(statement));

  test.each([
    ["* one\n* two", "- one\n- two"],
    ["See https://example.com/a_b_c.", "See <https://example.com/a_b_c>."],
    ["**over\ntwo lines**", "**over**\n**two lines**"],
    ["**a __b** c__", "**a** __**b** c__"],
    ["a ```b```c", "a\n```\nb\n```\nc"],
    ["a```\n```b", "a\nb"],
    ["> ```\n> a\n> ```", "```\na\n```"],
    ["one\r\n\r\n\r\n\r\ntwo", "one\n\ntwo"],
    ["2*3*4, snake_case_name, \\*kept\\*", "2\\*3\\*4, snake\\_case\\_name, \\*kept\\*"],
    ["2**n + x**2", "2\\*\\*n + x\\*\\*2"],
    ["**open ||never closed ```", "\\*\\*open \\|\\|never closed \\`\\`\\`"],
  ])("writes %j as %j", (statement, written) => expect(shown(statement)).toBe(written));

  test.each([
    ["# Title\n## ⛳ Another", "### Title\n> ### ⛳ Another"],
    [">>> all\nof it", "> all\n> of it"],
    ["-# Entries stay private", "> -# Entries stay private"],
    ["**Leaders**\n🥇 me · **1 byte**", "> **Leaders**\n> 🥇 me · **1 byte**"],
    ["Closes <t:1:R>", "> Closes \\<t\\:1\\:R>"],
  ])("cannot pass for the card: %j", (statement, written) => expect(shown(statement)).toBe(written));

  test.each([
    "[bank](https://evil.example)",
    "[bank](<https://evil.example>)",
    '[bank]( https://evil.example "title")',
    "[**bank**](https://evil.example) ![x](https://evil.example)",
    "[ba\nnk](https://evil.example)",
    "\\\\[bank](https://evil.example)",
    "[`bank`](discord://evil.example)",
    "[bank]\u200b(evil.example)",
    "https://bank.example@evil.example",
    "https://bаnk.example",
    "https://bank.example\u202e",
    "<mailto:a@evil.example> <steam://run/1> <tel:1>",
    "@everyone @here @\u200beveryone <@1> <@!1> <@&1> <#1> </run:1> <id:customize> <:a:1> <**@**1>",
  ])("makes no link or mention of %j", (statement) => {
    const types = nodesOf(parser(fitStatement(statement, 1800).text, { inline: true })).map(
      ({ type }) => type,
    );
    expect(types.filter((type) => !["text", "br", "strong", "inlineCode"].includes(type))).toEqual([]);
  });

  test("is still a spoiler or a code block where it is cut", () => {
    expect(shown(`Hint: ||${"secret ".repeat(99)}||`, 200)).toMatch(
      /^Hint: \|\|[secrt ]+\|\|… \*\(more under Details\)\*$/,
    );
    expect(shown(`\`\`\`\n${"line\n".repeat(99)}\`\`\``, 200)).toMatch(/^```\n[line\n]+\n```… /);
  });

  test("drops a code block that is cut to nothing", () => {
    const texts = Array.from({ length: 40 }, (_, more) =>
      shown(`abc\n\`\`\`\n${"x".repeat(99)}\`\`\``, 30 + more),
    );
    expect(texts.filter((text) => /```\s*```/.test(text))).toEqual([]);
  });

  test.each(["ban**d**it", "ban\u200bdit", "a**b**||bandit||", "```\nbandit\n```", "https://discord.gg/abc"])(
    "is read by the server's filter through its markup: %j",
    async (statement) =>
      expect(await filterOf(["bandit"], true)(fitStatement(statement, 1800).quoted)).toBe(true),
  );

  test("never changes how the rest of the card is read, and always fits", () => {
    const signs = [
      "*",
      "**",
      "_",
      "__",
      "~~",
      "|",
      "||",
      "`",
      "``",
      "```",
      "\\",
      "\n",
      " ",
      "> ",
      ">>> ",
      "# ",
      "-# ",
    ];
    const words = [
      "- ",
      "a",
      "é",
      "[",
      "](",
      ")",
      "<",
      ">",
      "@everyone",
      "<@1>",
      "https://a.example/",
      "\u200b",
    ];
    const rest = "\n```\n|| ~~ __ _ * `\n```\n**Fewest bytes** · *a* `b`";
    const restNodes = parser(`a${rest}`, { inline: true }).slice(2);
    const statements = fc.array(fc.constantFrom(...signs, ...words), { maxLength: 40, size: "max" });
    fc.assert(
      fc.property(statements, fc.constantFrom(60, 1800), (parts, room) => {
        const { text } = fitStatement(parts.join(""), room);
        const nodes = parser(`a\n${text}\nz${rest}`, { inline: true });
        expect(text.length).toBeLessThanOrEqual(room);
        expect(nodes.slice(-restNodes.length), text).toEqual(restNodes);
        expect(
          nodesOf(nodes).filter(({ type }) => ["user", "everyone", "link", "url"].includes(type)),
          text,
        ).toEqual([]);
      }),
      { numRuns: Number(process.env.TEST_RUNS ?? 500) },
    );
  });
});
