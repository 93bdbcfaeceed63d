import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { BOT } from "../../src/playground/stand-in/ids.js";
import { fenced, outputOf } from "../support/discord.js";
import { CHROMIUM } from "../support/optional-tools.js";
import { playgroundClient } from "../support/page-client.js";
import { dataFolder } from "../support/scratch.js";
import { Tarpit } from "../support/tarpit.js";

const ONE_PIXEL =
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==";
/** Everything that the page can draw, in one message of the thread's history. */
const SAMPLER = {
  id: "1",
  channelId: "1100000000000000005",
  author: BOT,
  createdAtMs: 0,
  content: [
    "## Sampler",
    "<@1100000000000000011> <@&1100000000000000030> <#1100000000000000004> <t:1000000000:D>",
    "- [safe](https://example.com) [unsafe](javascript:void)",
    fenced("a\u001b[1;31mhot\u001b[0mcold", "ansi"),
    fenced("+ gained\n- lost", "diff"),
    "-# small print",
  ].join("\n"),
  embeds: [
    {
      title: "Board",
      color: 0xff0000,
      fields: [{ name: "Rank", value: "**1**" }],
      image: { url: "attachment://a.png" },
    },
  ],
  attachments: [{ id: "2", name: "a.png", sizeBytes: 70, base64: ONE_PIXEL }],
  rows: [{ type: 1, components: [{ type: 3, custom_id: "gone", options: [{ label: "One", value: "1" }] }] }],
  pings: [],
};

describe.skipIf(!CHROMIUM)("the playground in Chromium", () => {
  const requestedOrigins = new Set();
  const errors = [];
  let tarpit: Tarpit;
  let browser: Browser;
  let page: Page;

  const botSays = (text) => page.locator(".from-bot", { hasText: text }).last();
  const composer = () => page.getByLabel("Message");
  const button = (name) => page.getByRole("button", { name, exact: true });
  const lastOwn = () => page.locator(".from-person").last();
  const goTo = (name) => page.getByRole("navigation").getByRole("button", { name }).click();
  const textFile = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  const outputIs = (text) =>
    botSays("finished").locator("pre").last().getByText(text, { exact: true }).waitFor();

  async function send(text) {
    await composer().fill(text);
    await composer().press("Enter");
  }

  beforeAll(async () => {
    const dataDir = dataFolder();
    writeFileSync(join(dataDir, "playground.jsonl"), `${JSON.stringify(SAMPLER)}\n`);
    tarpit = await Tarpit.start({ TARPIT_DATA_DIR: dataDir });
    browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-quic"] });
    page = await browser.newPage();
    page.on("request", (request) => requestedOrigins.add(new URL(request.url()).origin));
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(tarpit.playgroundUrl);
  });

  afterAll(() => browser?.close());

  test("a newcomer picks an example, runs it and replies to its prompt", async () => {
    await page.getByRole("button", { name: "greeting" }).click();
    await page.keyboard.press("Enter");
    await botSays("Waiting for input").getByRole("button", { name: "Reply" }).click();
    await page.getByText("Replying to Tarpit").waitFor();
    await send("newcomer");
    expect(await botSays("finished").locator("pre").textContent()).toBe("Welcome to the tarpit, newcomer!");
  });

  test("a prompt survives a reload, and its buttons work", async () => {
    await page.getByRole("button", { name: "running total" }).click();
    await page.getByRole("button", { name: "Send" }).click();
    await botSays("Send me numbers").waitFor();
    await page.reload();
    await botSays("Send me numbers").getByRole("button", { name: "End input" }).click();
    expect(await botSays("input had ended").textContent()).toContain("LAIN · finished");
  });

  test("Enter inside a code block starts a new line", async () => {
    await composer().pressSequentially("@Tarpit run lain ```\none\ntwo```\n");
    expect(await botSays("2 steps").locator("pre").textContent()).toBe("one\ntwo");
  });

  test("/help is a slash command, and the commands in it can be clicked", async () => {
    await send("/help");
    expect(await botSays("Only you can see this").textContent()).toContain("Run a program");
    await botSays("Run a program").locator("discord-mention", { hasText: "challenge list" }).click();
    await button("Send").click();
    await botSays("no challenges yet").waitFor();
  });

  test("text stays text", async () => {
    const markup = '<img src="x" onerror="document.title = 1"><b>bold</b>';
    await send(`/run lain ${markup} ${fenced(markup)}`);
    expect(await botSays("onerror").locator("pre").textContent()).toBe(markup);
    expect(await page.locator('img[src="x"], b').count()).toBe(0);
  });

  test("an animation is shown with its alt text, and a spoiler is covered until it is clicked", async () => {
    await send(`./run fish ||${fenced("1n;")}||`);
    await botSays("><> · finished").getByRole("button", { name: "Animate" }).click();
    await button("SPOILER").click();
    await button("SPOILER").waitFor({ state: "detached" });
    const image = page.getByAltText("An animation of 3 steps");
    await expect.poll(() => image.evaluate(({ naturalWidth }) => naturalWidth)).toBe(672);
  });

  test("a message that Discord would refuse is explained, and stays in the box", async () => {
    await send("a".repeat(4001));
    await page.getByRole("alert").getByText("4000 characters").waitFor();
    await expect.poll(async () => (await composer().inputValue()).length).toBe(4001);
  });

  test("the picker leads through autocomplete to a form", async () => {
    await composer().fill("/ru");
    await page.keyboard.press("Tab");
    await page.keyboard.type("aea");
    await page.getByRole("option", { name: "AEAV", selected: true }).waitFor();
    await page.keyboard.press("Enter");
    await page.keyboard.press("Enter");
    await page.getByRole("dialog").locator("textarea").first().fill("a = 6\nout a mul 7");
    await button("Submit").click();
    await outputIs("42");
    await page.getByRole("dialog").waitFor({ state: "detached" });
  });

  test("a typed line fills a command's options", async () => {
    await send('/run language:aeav code:out "typed"');
    await outputIs("typed");
  });

  test("a file goes with an option, and with a message", async () => {
    await goTo("Player 1");
    await composer().fill("/run");
    await page.getByRole("option", { name: "/run" }).click();
    await page.locator(".option [name=file]").setInputFiles(textFile("a.lain", "by option"));
    await page.locator(".option", { hasText: "a.lain" }).waitFor();
    await button("Send").click();
    await outputIs("by option");

    await page.getByLabel("Attach files").setInputFiles(textFile("b.lain", "by message"));
    await page.getByText("Attached b.lain").waitFor();
    await send("/run");
    await outputIs("by message");
    const href = await lastOwn().getByRole("link", { name: "b.lain" }).getAttribute("href");
    expect(await (await fetch(`${tarpit.playgroundUrl}/${href}`)).text()).toBe("by message");
  });

  test("editing a message changes its answer, and deleting it removes both", async () => {
    await send(`./run lain ${fenced("first try")}`);
    await outputIs("first try");
    await lastOwn().getByRole("button", { name: "Edit" }).click();
    await page.getByLabel("New text").fill(`./run lain ${fenced("second try")}`);
    await page.keyboard.press("Enter");
    await outputIs("second try");
    await lastOwn().getByRole("button", { name: "Delete message" }).click();
    await expect.poll(() => page.getByText(/(first|second) try/).count(), { timeout: 60_000 }).toBe(0);
  });

  test("each person has their own commands, private answers and DM", async () => {
    const countFor = async (person, find) => {
      await goTo(person);
      return find();
    };
    const settings = async () => {
      await composer().fill("/settings");
      return page.getByRole("option").count();
    };
    expect(await countFor("Player 2", settings)).toBe(0);
    expect(await countFor("Host", settings)).toBeGreaterThan(0);
    await composer().fill("");
    expect(await countFor("Host", () => botSays("Only you can see this").count())).toBe(1);
    expect(await countFor("Player 2", () => botSays("Only you can see this").count())).toBe(0);

    await goTo("Tarpit");
    await send(`./run lain ${fenced("secret")}`);
    await outputIs("secret");
    expect(await countFor("Player 1", () => page.locator("discord-message").count())).toBe(0);
  });

  test("where the bot is only user-installed, Apps runs a message", async () => {
    await goTo("elsewhere");
    await send(fenced("from afar", "lain"));
    await lastOwn().getByRole("button", { name: "Apps" }).click();
    await page.getByRole("menuitem", { name: "Run code" }).click();
    await outputIs("from afar");
  });

  test("it draws embeds, pictures, mentions, times and coloured code", async () => {
    await goTo("a thread");
    const sampler = botSays("Sampler");
    const colourOf = (text) => sampler.getByText(text).evaluate((element) => getComputedStyle(element).color);
    const colours = await Promise.all(["hot", "cold", "+ gained", "- lost"].map(colourOf));
    expect(new Set(colours).size).toBe(4);
    expect(await sampler.locator("discord-mention").allTextContents()).toEqual([
      "Player 1",
      "Hosts",
      "playground",
    ]);
    expect(await sampler.locator(".content time").textContent()).toContain("2001");
    expect(await sampler.getByRole("heading", { level: 2 }).textContent()).toBe("Sampler");
    expect(await sampler.locator(".content a").allTextContents()).toEqual(["safe"]);
    expect(await sampler.locator(".embed .value strong").textContent()).toBe("1");
    expect(
      await sampler.getByAltText("a.png").evaluate((image) => image.decode().then(() => image.naturalWidth)),
    ).toBe(1);
  });

  test("the line above a reply is plain text", async () => {
    await send(`<@1100000000000000012> **\\>\\<\\>** ${fenced("\u001b[31m`a`b", "ansi")}`);
    await lastOwn().getByRole("button", { name: "Reply" }).click();
    await send("noted");
    expect(await page.locator(".from-person discord-reply").textContent()).toBe("@Player 2 ><> `a`b");
  });

  test("a select reaches the bot", async () => {
    await page.getByRole("combobox").selectOption("One");
    await expect.poll(() => botSays("Only you can see this").count(), { timeout: 60_000 }).toBe(1);
  });

  test("a fence that is never closed, before thousands of line breaks, does not freeze the page", async () => {
    await composer().fill(`\`\`\`a${"\n".repeat(1980)}the end`);
    await button("Send").click();
    await lastOwn().getByText("the end").waitFor();
  });

  test("it asked for nothing from elsewhere, and hit no errors", () => {
    expect([...requestedOrigins]).toEqual([tarpit.playgroundUrl]);
    expect(errors).toEqual([]);
  });
});

test("the playground can withhold the Message Content intent", async () => {
  const tarpit = await Tarpit.start({
    TARPIT_DATA_DIR: dataFolder(),
    TARPIT_PLAYGROUND_MESSAGE_CONTENT: "off",
  });
  const { act, ask, messages } = playgroundClient(tarpit.playgroundUrl);
  await act({ kind: "say", content: `./run lain ${fenced("unread")}` });
  expect(outputOf(await ask(`@Tarpit run lain ${fenced("read")}`))).toBe("read");
  expect((await messages()).filter(({ author }) => author.isBot)).toHaveLength(1);
});
