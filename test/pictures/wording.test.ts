import { expect, test } from "vitest";
import { MAX_ANIMATED_STEPS } from "../../src/animations/schedule.js";
import { renderAnimation } from "../../src/commands/animations/render.js";
import { toPayload } from "../../src/discord/draft.js";

const DRAWN = { kind: "drawn", description: "Alt text." };
const goesOnAt = (lastStep) => ({ lastStep, ending: { kind: "out_of_fuel" } });

test.each([
  [DRAWN, goesOnAt(MAX_ANIMATED_STEPS), "so this shows its first 1,000,000 steps.", 1],
  [DRAWN, goesOnAt(1500), "steps are slow, so this shows only the first 1,500.", 1],
  [DRAWN, { lastStep: 3, ending: { kind: "needs_input" } }, "where the program waits for more input.", 1],
  [{ kind: "too_slow" }, null, "its steps take too long to draw.", 0],
  [{ kind: "run_deleted" }, null, "deleted before its animation was ready.", 0],
])("an animation that is not of a whole run says why: %#", (outcome, plan, words, fileCount) => {
  const row = { language: "fish", audience: "channel", seed: 1, gif: Buffer.from("GIF"), outcome, plan };
  const { body, files } = toPayload(renderAnimation(row));
  expect(body.content).toContain(words);
  expect(files).toHaveLength(fileCount);
});
