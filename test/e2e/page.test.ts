import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { fenced } from "../support/discord.js";
import { CHROMIUM } from "../support/optional-tools.js";
import { scratchFolder } from "../support/scratch.js";
import { Tarpit } from "../support/tarpit.js";

describe.skipIf(!CHROMIUM)("the playground in Chromium", () => {
  const requestedOrigins = new Set();
  const errors = [];
  let tarpit: Tarpit;
  let browser: Browser;
  let page: Page;

  const botSays = (text) => page.locator(".from-bot", { hasText: text }).last();
  const composer = () => page.getByLabel("Message");

  async function send(text) {
    await composer().fill(text);
    await composer().press("Enter");
  }

  beforeAll(async () => {
    tarpit = await Tarpit.start({ TARPIT_DATA_DIR: scratchFolder() });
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

  test("/help is a slash command", async () => {
    await send("/help");
    expect(await botSays("Only you can see this").textContent()).toContain("Run a program");
  });

  test("text stays text", async () => {
    const markup = '<img src="x" onerror="document.title = 1"><b>bold</b>';
    await send(`/run lain ${markup} ${fenced(markup)}`);
    expect(await botSays("onerror").locator("pre").textContent()).toBe(markup);
    expect(await page.locator('img[src="x"], b').count()).toBe(0);
  });

  test("a message that Discord would refuse is explained, and stays in the box", async () => {
    await send("a".repeat(4001));
    await page.getByRole("alert").getByText("4000 characters").waitFor();
    await expect.poll(async () => (await composer().inputValue()).length).toBe(4001);
  });

  test("it asked for nothing from elsewhere, and hit no errors", () => {
    expect([...requestedOrigins]).toEqual([tarpit.playgroundUrl]);
    expect(errors).toEqual([]);
  });
});
