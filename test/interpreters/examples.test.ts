import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { execute } from "../support/execute.js";

const EXAMPLES = {
  "aeav/factorial.aeav": { stdout: "30! = 265252859812191058636308480000000\n" },
  "aeav/fizzbuzz.aeav": { stdout: "1 2 Fizz 4 Buzz Fizz 7 8 Fizz Buzz 11 Fizz 13 14 FizzBuzz " },
  "aeav/guess-the-number.aeav": {
    input: `21\n0\n${Array.from({ length: 20 }, (_, index) => index + 1).join("\n")}`,
    stdout: expect.stringMatching(/20\.\nLower than 21\.\n(Higher than \d+\.\n)+\d+ it is! Guesses: \d+\n$/),
  },
  "lain/countdown.lain": { stdout: "5\n4\n3\n2\n1\nLift-off!\n" },
  "lain/endless-loop.lain": { stdout: "Sinking into the tar...\n", status: "step_limit" },
  "lain/greeting.lain": { input: "reader", stdout: "What is your name?\nWelcome to the tarpit, reader!\n" },
  "lain/running-total.lain": {
    input: "5\n-7",
    stdout: "Send me numbers, one at a time.\nTotal so far: 5\nTotal so far: -2\n",
  },
  "lnlang/add-two-numbers.ln": { input: "19\n23", stdout: "42\n" },
  "lnlang/hi.ln": { stdout: "Hi" },
  "lnlang/powers-of-two.ln": { stdout: "1\n2\n4\n8\n16\n32\n64\n128\n" },
};

const files = readdirSync("examples").flatMap((id) =>
  readdirSync(`examples/${id}`).map((name) => [id, `${id}/${name}`]),
);

test.each(files)("the %s example %s", (id, path) => {
  const { input, stdout, status = "ok" } = EXAMPLES[path];
  expect(execute(id, readFileSync(`examples/${path}`, "utf8"), { input })).toMatchObject({
    stdout,
    status,
    warnings: [],
  });
});
