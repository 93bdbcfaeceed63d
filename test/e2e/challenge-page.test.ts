import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { skipGrace } from "../support/golf.js";
import { CHROMIUM } from "../support/optional-tools.js";
import { dataFolder } from "../support/scratch.js";
import { Tarpit } from "../support/tarpit.js";

test.skipIf(!CHROMIUM)(
  "a newcomer plays a whole challenge in the playground, as a host and two players",
  async () => {
    const settings = { TARPIT_DATA_DIR: dataFolder() };
    const tarpit = await Tarpit.start(settings);
    const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-quic"] });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(tarpit.playgroundUrl);
    const botSays = (text) => page.locator(".from-bot", { hasText: text }).last();
    const press = (name) => page.getByRole("button", { name, exact: true }).last().click();
    const become = (name) => page.getByRole("navigation").getByRole("button", { name }).click();

    async function send(text) {
      await page.getByLabel("Message").fill(text);
      await page.getByLabel("Message").press("Enter");
    }

    await become("Host");
    await send("/challenge starter");
    for (const [player, code] of [
      ["Player 1", "a = _input_ out a + _input_"],
      ["Player 2", "out _input_ + _input_"],
    ]) {
      await become(player);
      await press("Submit");
      const form = page.getByRole("dialog");
      await form.locator("select").selectOption("aeav");
      await form.locator("textarea").fill(code);
      await form.getByRole("button", { name: "Submit" }).click();
      await botSays(`Passed. ${code.length} bytes`).waitFor();
    }
    await become("Host");
    await send("/challenge close challenge:Add two numbers");
    await press("Close it now");
    await botSays("The results follow in about").waitFor();
    await skipGrace(settings);

    const results = botSays("numbers: the results");
    expect(await results.textContent()).toMatch(/🥇\s*Player 2[\s\S]*🥈\s*Player 1/);
    const picture = results.getByAltText("record-bytes.png");
    expect(await picture.evaluate((image) => image.decode().then(() => image.naturalWidth))).toBe(1280);
    await press("Solutions");
    await press("Run");
    expect(await botSays("finished").locator("pre").last().textContent()).toBe("5");
  },
);
