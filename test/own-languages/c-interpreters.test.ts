// Interpreters in C, built as their authors would build them.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { interpreterOf, loadOnEngine, runEngine } from "../support/engines.js";
import { WASI_CLANG } from "../support/optional-tools.js";
import { setUpOutside } from "../support/outside.js";
import { compileC } from "../support/wasi-modules.js";

const example = (name) => readFileSync(`examples/own-languages/${name}`, "utf8");
const inMain = (code) => interpreterOf("wasi", compileC(`int main(int argc, char **argv) { ${code} }`));

describe.runIf(WASI_CLANG)("in C", () => {
  const abacus = WASI_CLANG && interpreterOf("wasi", compileC(example("abacus.c")));

  test("the example holds a conversation, and its prompts show though it never flushes", () => {
    const { prompts, output, steps } = runEngine(abacus, example("total.abacus"), {
      input: ["3\n", "4\n", "0\n"],
    });
    expect(prompts.slice(0, 2)).toEqual([
      "Give me a number, or 0 to stop: ",
      `${prompts[0]}The total is 3\nAnother? `,
    ]);
    expect(output).toBe(`${prompts[1]}The total is 7\nAnother? Goodbye!\n`);
    expect(runEngine(abacus, example("total.abacus"), { input: "3\n4\n0\n", fuel: 97 })).toMatchObject({
      output,
      steps,
    });
  });

  test.runIf(process.platform === "linux")(
    "a guest with very slow steps pauses early, so its output comes before any time limit",
    () => {
      const slowTurn = "x = __builtin_sqrt(x) / 3 + 2;".repeat(400);
      const execution = loadOnEngine(
        inMain(`volatile double x = 2; puts("so far"); for (;;) { ${slowTurn} }`),
      );
      expect(execution.run(2 ** 24).kind).toBe("out_of_fuel");
      expect(execution.steps).toBeLessThan(2 ** 24);
      execution.close();
      expect(Buffer.from(execution.host.output.collect()).toString()).toBe("so far\n");
    },
  );

  test("an unfinished line is shown when a crash or a limit ends the run", () => {
    expect(runEngine(abacus, '"so far" 1 0 /')).toMatchObject({
      output: "so far",
      message: expect.stringContaining("by zero"),
      traceback: "in main",
    });
    expect(runEngine(abacus, '"so far" 1 [ ]', { maxSteps: 10 ** 5 })).toMatchObject({
      output: "so far",
      status: "step_limit",
    });
    expect(runEngine(abacus, "+")).toMatchObject({
      errors: "abacus: the stack is empty\n",
      status: "runtime_error",
    });
  });

  test("at whichever step a run is stopped, its output is the start of the whole", () => {
    const program = '"ab\ncd\ne" ? "f\n"';
    const whole = runEngine(abacus, program);
    for (let maxSteps = whole.steps - 3000; maxSteps < whole.steps; maxSteps += 53) {
      const { output } = runEngine(abacus, program, { maxSteps });
      expect(output).toBe(whole.output.slice(0, output.length));
    }
  });

  test("a long folder is listed whole", () => {
    const listing = inMain(`
      char name[99];
      for (int n = 0; n < 300; n++) sprintf(name, "/tmp/a-rather-long-name-%d", n), fclose(fopen(name, "w"));
      int count = 0;
      for (DIR *folder = opendir("/tmp"); readdir(folder); ) count++;
      printf("%d", count);`);
    expect(runEngine(listing).output).toBe("302");
  });

  test("an interpreter finds no host file, socket, environment or real clock", async () => {
    const outside = await setUpOutside();
    const prying = inMain(`
      extern char **environ;
      extern int send(int, const void *, size_t, int);
      printf("%d ", fopen("${outside.secretFile}", "r") != NULL);
      printf("%d ", fopen("../../../../../..${outside.secretFile}", "r") != NULL);
      printf("%d ", fopen("${outside.newFile}", "w") != NULL);
      printf("%d ", symlink("${outside.secretFile}", "link") == 0 || unlink("${outside.secretFile}") == 0);
      printf("%d ", fopen("/dev/tcp/127.0.0.1/${outside.port}", "w") != NULL);
      int reached = 0;
      for (int fd = 4; fd < 999; fd++) reached += send(fd, "x", 1, 0) >= 0 || write(fd, "x", 1) >= 0;
      printf("%d ", reached);
      for (char **each = environ; *each; each++) printf("%s ", *each);
      sleep(86400);
      printf("%lld", (long long)time(NULL));`);
    const result = runEngine(prying);
    expect(result.output).toMatch(/^0 0 0 0 0 0 PWD=\/ 17\d{8}$/);
    expect(runEngine(prying).output).toBe(result.output);
    expect(await outside.breaches(result)).toEqual([]);
  });
});
