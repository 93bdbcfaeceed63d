import { spawnSync } from "node:child_process";
import { existsSync, openSync } from "node:fs";
import { expect, test } from "vitest";
import { MAX_REPEATS_PER_MINUTE } from "../src/log.js";

/** The log goes straight to a file descriptor, so it is read from another process. */
function logWith(statements, stderr = "pipe") {
  const script = `const log = (await import("./dist/internal/log.js")).createLog("test", "debug"); ${statements}`;
  return spawnSync(process.execPath, ["--input-type=module", "--eval", script], {
    stdio: ["ignore", "pipe", stderr],
    encoding: "utf8",
  });
}

test("a warning that repeats is cut short, and the next minute's first line counts the rest", () => {
  const { stderr } = logWith(`
    for (let count = 0; count < ${MAX_REPEATS_PER_MINUTE + 3}; count++) log.warn({ count }, "again"), log.debug("detail");
    log.error("other");
    const laterMs = Date.now() + 60_000;
    Date.now = () => laterMs;
    log.warn("again");`);
  const lines = stderr.trim().split("\n").map(JSON.parse);
  const counts = ["again", "detail", "other"].map((text) => lines.filter(({ msg }) => msg === text).length);
  expect(counts).toEqual([MAX_REPEATS_PER_MINUTE + 1, MAX_REPEATS_PER_MINUTE + 3, 1]);
  expect(lines.at(-1)).toMatchObject({ msg: "again", skipped: 3 });
});

test.runIf(existsSync("/dev/full"))("a log on a full disk does not end the process", () => {
  const statements = `for (let count = 0; count < 2000; count++) log.info("lost"); console.log("alive");`;
  expect(logWith(statements, openSync("/dev/full", "w"))).toMatchObject({ status: 0, stdout: "alive\n" });
});
