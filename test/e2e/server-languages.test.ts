import pg from "pg";
import { describe, expect, test } from "vitest";
import { MAX_UPLOAD_BYTES } from "../../src/interpreters/own/interpreter.js";
import { MAX_MEMBER_LANGUAGES, MAX_SERVER_LANGUAGES } from "../../src/languages/limits.js";
import {
  bytesOf,
  componentsOf,
  fenced,
  fieldsOf,
  file,
  labelsOf,
  openDm,
  openServer,
  outputOf,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { isPrivate } from "../support/golf.js";
import { addLanguage, GREETER, settled, tableFile } from "../support/languages.js";
import { embeddedLogin, tablesMentioning } from "../support/stored.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
const settings = settingsFor(standIn);
await Tarpit.start(settings);

const SHOUT = file("shout.py", "import sys\nprint(sys.argv[1:], open(sys.argv[-1]).read().upper())");
/** Here `echo` prints the byte after the one that it reads. */
const LATER = { ...GREETER, echo: ",+." };

const openPlace = () => openServer(standIn).openChannel();
const withFiles = (person, content, ...files) => person.ask(content, undefined, { files });
const valuesOf = (choices) => choices.map(({ value }) => value);

async function withGreeter(options) {
  const place = openPlace();
  await addLanguage(place.host, "Greeter", options);
  return place;
}

describe.concurrent("adding a language", () => {
  test("its example is shown in private, and nobody can name it until Save", async () => {
    const { host, author } = openPlace();
    const options = { name: "Greeter", file: tableFile(GREETER), example: "hi echo", "example-input": "z" };
    const preview = await host.use("language add", options);
    expect(isPrivate(preview)).toBe(true);
    expect(preview.content).toMatch(/not saved yet.*hi echo.*Az/s);
    expect(labelsOf(preview)).toEqual(["Save", "Edit", "Discard"]);
    expect((await author.run("greeter", "hi")).content).toContain("no language called");
    const saveId = componentsOf(preview)[0].custom_id;
    expect((await author.forge(await author.ask("./help"), saveId)).content).toContain("preview is over");

    expect((await host.press(preview, "Save")).content).toContain("Greeter is saved");
    const answer = await author.run("GREETER", "hi");
    expect([outputOf(answer), labelsOf(answer).includes("Debug")]).toEqual(["A", true]);
    expect(answer.content).not.toContain("@");
  });

  test("an example in a file from Windows is shown as a code block", async () => {
    const { author } = await withGreeter({ "example-file": file("a.txt", "\ufeffhi\r\nhi\r\n") });
    expect((await author.use("example", { language: "greeter" })).content).toContain(
      "```greeter\nhi\nhi\n```",
    );
  });

  test("Discard leaves nothing behind", async () => {
    const { host } = openPlace();
    const preview = await host.use("language add", { name: "fleeting", file: tableFile(GREETER) });
    expect(await tablesMentioning(settings.TARPIT_DATA_DIR, "fleeting")).toContain("language_versions");
    await host.press(preview, "Discard");
    expect(await tablesMentioning(settings.TARPIT_DATA_DIR, "fleeting")).toEqual([]);
  });

  test("an interpreter that crashes cannot be saved until Edit has given it its flag", async () => {
    const { host, author, when } = openPlace();
    const picky = file(
      "picky.py",
      "import sys\nassert sys.argv[1] == '-r', 'use -r'\nprint(open(sys.argv[2]).read())",
    );
    const crashed = await settled(
      host,
      host.use("language add", { name: "picky", file: picky, example: "one" }),
    );
    expect(crashed.content).toMatch(/use -r.*cannot be saved/s);
    expect(labelsOf(crashed)).toEqual(["Edit", "Discard"]);
    const form = await host.press(crashed, "Edit");
    expect(fieldsOf(form).example.value).toBe("one");
    await host.submit(form, { example: "one\ntwo", arguments: "-r" });
    const mended = await when(crashed, (preview) => labelsOf(preview).includes("Save"));
    await host.press(mended, "Save");

    const answer = await settled(author, author.run("picky", "three"));
    expect(outputOf(answer)).toContain("three");
    expect(labelsOf(answer)).not.toContain("Debug");
    expect((await author.ask("./debug picky x")).content).toContain("no debugger");
    expect((await author.use("debug", { language: "picky" })).content).toContain("no debugger");
    expect(valuesOf(await author.complete("debug", "language", { language: "pic" }))).toEqual([]);
  });

  test("an interpreter that fails with no example is not passed off as working", async () => {
    const { host } = openPlace();
    const options = { name: "typo", file: file("typo.py", "def x(:") };
    const preview = await settled(host, host.use("language add", options));
    expect(preview.content).toMatch(/SyntaxError.*Nothing shows that this interpreter works/s);
    expect(labelsOf(preview)).toEqual(["Save anyway", "Edit", "Discard"]);
  });

  test.each([
    [{ name: "BF" }, "built-in language brainfuck"],
    [{ name: "My Lang" }, 'Try "My-Lang"'],
    [{ name: "this" }, "without meaning a language"],
    [{ name: "input" }, "topic of /help"],
    [{ link: "javascript:alert(1)" }, "web address"],
    [{ extension: "a/b" }, "one short word"],
    [{ file: file("main.c", "int main;") }, "Build C"],
    [{ file: file("table.yaml", "words: [") }, "table.yaml"],
    [{ settings: file("s.json", '{"exampel": "a"}') }, '"exampel"'],
    [{ settings: file("s.json", '{"example": "a",}') }, "is not JSON"],
    [{ example: "a", "example-file": file("a.txt", "a") }, "not both"],
  ])("option set %# is refused, and the answer says why", async (options, reason) => {
    const answer = await openPlace().host.use("language add", {
      name: "fine",
      file: tableFile(GREETER),
      ...options,
    });
    expect(answer.content).toContain(reason);
    expect(labelsOf(answer)).toEqual([]);
  });

  test("the longest texts and the noisiest crash still fit a preview and a sheet", async () => {
    const { host } = openPlace();
    const noisy =
      "import sys\nprint('*' * 9000)\nprint('*' * 9000, file=sys.stderr)\nraise Exception('*' * 9000)";
    const preview = await settled(
      host,
      host.use("language add", {
        name: "n".repeat(20),
        file: file(`${"*".repeat(200)}.py`, noisy),
        description: "*".repeat(100),
        link: `https://a.example/${"a".repeat(182)}`,
        example: "*".repeat(400),
        arguments: "*".repeat(200),
        "program-file": "*".repeat(100),
      }),
    );
    expect(preview.content).toMatch(/not saved yet.*Exception/s);
    await host.press(preview, "Save anyway");
    const sheet = await until(async () => {
      const answer = await host.use("language show", { name: "n".repeat(20) });
      return labelsOf(answer).includes("Source") && answer;
    });
    expect(sheet.content).toContain("only in this server");
  });

  test("an oversized file is never downloaded", async () => {
    const large = file("large.wasm", Buffer.alloc(MAX_UPLOAD_BYTES + 1));
    const answer = await openPlace().host.use("language add", { name: "large", file: large });
    expect(answer.content).toContain("larger than the limit of 4 MiB");
    expect(standIn.chat.files.wasDownloaded(large)).toBe(false);
  });

  test("hosts may, others only once a setting says so, and only the author or a manager may change it", async () => {
    const { host, author, other, person, addRole } = openPlace();
    const add = { name: "mine", file: tableFile(GREETER) };
    expect((await author.use("language add", add)).content).toContain("only hosts and managers");
    const role = addRole("hosts");
    await host.use("challenge hosts", { role });
    expect((await addLanguage(person("judge", { roles: [role] }), "judged")).content).toContain("is saved");

    await host.use("settings languages", { who: "everyone" });
    for (let count = 0; count < MAX_MEMBER_LANGUAGES; count++) await addLanguage(author, `mine${count}`);
    expect((await author.use("language add", add)).content).toContain("limit for anyone but a host");
    expect((await other.use("language add", { ...add, name: "MINE0" })).content).toContain("already has");
    for (const command of ["language update", "language remove"])
      expect((await other.use(command, { name: "mine0" })).content).toContain("Only a language's author");
    await host.press(await host.use("language update", { name: "mine0", description: "Tidied" }), "Save");
    expect((await other.use("language show", { name: "mine0" })).content).toMatch(
      /by author.*Tidied.*Version 1/s,
    );

    const pending = await other.use("language add", add);
    await host.use("settings languages", { who: "hosts" });
    expect((await other.press(pending, "Save")).content).toContain("only hosts and managers");
  });
});

describe.concurrent("a server's language", () => {
  test("is run by name, tag, extension, slash command, form and menu", async () => {
    const { author, when } = await withGreeter({ extension: "grt" });
    const answers = [
      await author.ask("./run greeter hi"),
      await author.ask(`./run\n${fenced("hi", "greeter")}`),
      await withFiles(author, "./run", file("a.GRT", "hi")),
      await author.use("run", { language: "greeter", code: "hi" }),
      await author.use("run", { file: file("a.grt", "hi") }),
      await author.submit(await author.use("run"), { language: ["greeter"], code: "hi" }),
      await author.useOn(author.say(fenced("hi", "greeter")), "Run code"),
    ];
    for (const { content } of answers) expect(content).toMatch(/```\nA\n```.*Greeter · finished/s);
    const question = await author.ask("./run", author.say(`my greeter:\n${fenced("hi")}`));
    await author.press(question, "Greeter");
    await when(question, ({ content }) => content.includes("Greeter · finished"));
    expect((await author.ask("./debug greeter hi")).content).toContain("Greeter");
  });

  test("is listed, explained and suggested with its author's name", async () => {
    const { author } = await withGreeter({
      description: "Says *hi* @everyone",
      link: "example.org/a b",
      example: "hi",
    });
    expect((await author.use("languages")).content).toContain("`Greeter` by host");
    expect(await author.complete("run", "language", { language: "gre" })).toEqual([
      { name: "Greeter by host", value: "greeter" },
    ]);
    expect((await author.run("greter", "hi")).content).toContain('Did you mean "greeter"?');
    expect((await author.use("help", { language: "greter" })).content).toContain('Did you mean "greeter"?');
    const sheet = await author.pick(await author.use("help"), "greeter");
    expect(sheet.content).toContain("Says \\*hi\\* \\@everyone\n<https://example.org/a%20b>");
    expect(sheet.content).toContain("`echo` is `,.`");
    const example = await author.use("example", { language: "greeter" });
    expect(outputOf(await author.press(example, "Run"))).toBe("A");
    expect(outputOf(await author.ask("./run", example))).toBe("A");
  });

  test("is unknown in another server and in a DM, by name and by id", async () => {
    const { author, channel } = await withGreeter({ example: "hi" });
    const answer = await author.run("greeter", "hi");
    const [{ language: id }] = await runsIn(channel);
    for (const stranger of [openPlace().join(author), openDm(standIn, author).author]) {
      const help = await stranger.ask("./help");
      for (const word of ["greeter", id]) {
        expect((await stranger.use("run", { language: word, file: file("a", "hi") })).content).toContain(
          "no language called",
        );
        expect((await stranger.forge(help, `run-example:${word}:example`)).content).toContain("gone");
        expect((await stranger.forge(help, `language-source:${word}`)).content).toContain(
          "no language of its own",
        );
      }
      expect((await stranger.forge(help, `copy:${runIdOf(answer)}`)).content).toContain("no longer stored");
      expect(await stranger.complete("run", "language", { language: "gre" })).toEqual([]);
    }
  });

  test("a waiting run keeps its version through an update and a removal", async () => {
    const { host, author, other } = await withGreeter();
    const first = await author.run("greeter", "echo");
    await host.press(await host.use("language update", { name: "greeter", file: tableFile(LATER) }), "Save");
    const second = await other.run("greeter", "echo");
    await host.press(await host.use("language remove", { name: "greeter" }), "Remove it");
    expect(outputOf(await author.ask("a", first))).toBe("a");
    expect(outputOf(await other.ask("a", second))).toBe("b");
    expect((await host.run("greeter", "hi")).content).toContain("no language called");
  });

  test("another server takes a whole copy from its source", async () => {
    const { host, author } = openPlace();
    const details = { description: "Loud", extension: ".loud", example: "hey", arguments: "-x" };
    await addLanguage(host, "shout", { file: SHOUT, ...details });
    const [interpreter, settingsFile] = (await author.use("language source", { name: "shout" })).attachments;
    expect(bytesOf(interpreter)).toEqual(bytesOf(SHOUT));
    const copy = {
      file: file(interpreter.name, bytesOf(interpreter)),
      settings: file(settingsFile.name, bytesOf(settingsFile)),
    };
    const there = openPlace().host;
    const preview = await settled(there, there.use("language add", { name: "yell", ...copy }));
    expect(preview.content).toContain("['-x', 'program.loud'] HEY");
    await there.press(preview, "Save");
    expect((await there.use("help", { language: "yell" })).content).toContain("Loud");
  });

  test("its author's /forget deletes it, and ends other people's runs with the reason", async () => {
    const { host, author, answerTo } = openPlace();
    await addLanguage(host, "forgotten");
    const finished = await author.run("forgotten", "hi");
    const command = author.say("./run forgotten echo");
    await answerTo(command);
    await host.press(await host.use("forget"), "Delete my data");
    const ending = await answerTo(command, 1);
    expect(ending.content).toContain("author has deleted its interpreter");
    expect((await author.press(ending, "Run again")).content).toContain("interpreter is no longer stored");
    expect((await author.press(finished, "Run again")).content).toContain("no longer stored");
    expect(await tablesMentioning(settings.TARPIT_DATA_DIR, host.id)).toEqual(["rate_windows"]);
  });

  test("a manager can turn it off, and on again with nothing lost", async () => {
    const { host, author } = await withGreeter();
    const earlier = await author.run("greeter", "hi");
    expect((await host.use("settings languages", { who: "off" })).content).toContain(
      "**Own languages:** off",
    );
    const attached = tableFile(GREETER);
    for (const { content } of [
      await author.run("greeter", "hi"),
      await author.press(earlier, "Run again"),
      await author.press(earlier, "Debug"),
      await withFiles(author, `./run ${fenced("hi")}`, attached),
      await host.use("language add", { name: "more", file: attached }),
    ])
      expect(content).toContain("managers have turned own languages off");
    expect(standIn.chat.files.wasDownloaded(attached)).toBe(false);
    expect((await author.use("languages")).content).not.toContain("Greeter");
    await host.use("settings languages", { who: "hosts" });
    expect((await author.use("run", { language: "greeter", code: "hi" })).content).toContain("finished");
  });

  test("the filter refuses its words, and hides them if they are listed later", async () => {
    const place = await withGreeter({ description: "For a bandit", link: "https://bandit.example" });
    const { host, author } = place;
    await addLanguage(host, "bandit");
    await host.submit(await host.use("settings words"), { words: "bandit" });
    const refusal = await host.use("language add", {
      name: "fine",
      file: tableFile(GREETER),
      description: "Bandit!",
    });
    expect(refusal.content).toContain("filter would hide that description");
    const source = await author.use("language source", { name: "greeter" });
    const shown = [
      await author.use("languages"),
      await author.use("help", { language: "greeter" }),
      await author.use("run"),
      await author.complete("run", "language", { language: "" }),
      String(bytesOf(source.attachments[1])),
    ];
    expect(JSON.stringify(shown)).not.toMatch(/bandit/i);
    expect(shown[1].content).toContain("**Greeter** by host");
  });

  test("at the limit of languages, every one is still listed and in the forms", async () => {
    const { person, author } = openPlace();
    const names = Array.from(
      { length: MAX_SERVER_LANGUAGES },
      (_, index) => `language-number-${index + 1000}`,
    );
    const managers = names.map(() => person("*".repeat(32), { permissions: ["ManageGuild"] }));
    await Promise.all(names.map((name, index) => addLanguage(managers[index], name)));
    const refusal = await managers[0].use("language add", { name: "more", file: tableFile(GREETER) });
    expect(refusal.content).toContain("which is the limit");

    const pages = [await author.use("languages")];
    while (labelsOf(pages.at(-1)).includes("Next page"))
      pages.push({ ...(await author.press(pages.at(-1), "Next page")) });
    for (const name of [...names.slice(-1), "unlambda"]) {
      expect(pages.map(({ content }) => content).join()).toContain(`\`${name}\``);
      expect((await author.pick(await author.use("help"), name)).content).toContain("**Steps.**");
    }
    const form = await author.use("run", { language: "lain" });
    expect((await author.submit(form, { "other-language": [names[24]], code: "hi" })).content).toContain(
      `${names[24]} · finished`,
    );
    const ownForm = await author.use("run", { language: names[24] });
    expect((await author.submit(ownForm, { "other-language": ["deadfish"], code: "io" })).content).toContain(
      "Deadfish · finished",
    );
    expect((await author.submit(await author.use("run"), { code: "lost?" })).content).toMatch(
      /lost\?.*no language/s,
    );
  });
});

describe.concurrent("an interpreter that is attached to a run", () => {
  test("runs a block or a second file, for anyone and in a DM, and adds no language", async () => {
    const { author } = openPlace();
    const table = tableFile(GREETER, "greeter.json");
    expect(
      outputOf(await author.ask("a", await withFiles(author, `./run ${fenced("echo", "greeter")}`, table))),
    ).toBe("a");
    const typed = await settled(
      author,
      withFiles(author, './run arguments="-a {program}"', file("a.loud", "hey"), SHOUT),
    );
    expect(typed.content).toMatch(/\['-a', 'program.loud'\] HEY.*shout\.py · finished/s);
    expect(labelsOf(typed)).toEqual(["Run again", "Run my own copy", "Delete"]);
    const options = { interpreter: SHOUT, code: "ho", "program-file": "code.txt" };
    const inDm = openDm(standIn, author).author;
    expect((await settled(inDm, inDm.use("run", options))).content).toContain("['code.txt'] HO");
    expect((await author.use("languages")).content).not.toContain("server's own");
  });

  test("beside a named language the file is still input, and beside a tag a button offers the other reading", async () => {
    const { author, when } = openPlace();
    const named = await withFiles(author, `./run bf ${fenced(",.")}`, tableFile(GREETER));
    expect(outputOf(named)).toBe("{");
    const tagged = await withFiles(author, `./run ${fenced(",.", "bf")}`, SHOUT);
    expect(outputOf(tagged)).toBe("i");
    expect(labelsOf(named)).not.toContain("Use the attached interpreter");
    await author.press(tagged, "Use the attached interpreter");
    await when(tagged, ({ content }) => content.includes("['program.txt'] ,."));
  });

  test("the message menu runs one too, and still opens its form beside a file of data", async () => {
    const { author, other } = openPlace();
    const posted = (attached) => other.say(fenced("hi"), undefined, { files: [attached] });
    expect(outputOf(await settled(author, author.useOn(posted(tableFile(GREETER)), "Run code")))).toBe("A");
    expect(fieldsOf(await author.useOn(posted(file("data.json", "[1]")), "Run code")).code.value).toBe(
      "hi\n",
    );
  });

  test.each([
    ["./run", [SHOUT], "give it a program"],
    [`./run ${fenced(",.")}`, [file("data.json", "[1]")], "If that file is input, name"],
    [`./run brainfuk ${fenced(",.")}`, [file("data.json", "[1]")], 'Did you mean "brainfuck"?'],
    [`./run ${fenced("a")}`, [file("table.yaml", "base: nothing\nwords: {a: b}")], '"nothing"'],
    [
      `./run ${fenced("a")}`,
      [file("large.wasm", Buffer.alloc(3 * 2 ** 20 + 1))],
      "/language add takes a larger",
    ],
    [`./debug ${fenced("a")}`, [SHOUT], "no debugger"],
  ])("%j with a file that cannot run says why", async (content, files, reason) => {
    expect((await withFiles(openPlace().author, content, ...files)).content).toContain(reason);
  });
});

const runIdOf = (answer) =>
  componentsOf(answer)
    .find(({ label }) => label === "Run again")
    .custom_id.split(":")[1];

async function runsIn({ id }) {
  const db = new pg.Client(embeddedLogin(settings.TARPIT_DATA_DIR));
  await db.connect();
  const { rows } = await db
    .query("select language from runs where channel_id = $1", [id])
    .finally(() => db.end());
  return rows;
}
