// Runs a tiny program in the engine and in the Node that runs the tests, and expects the same output and status.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { interpreterOf, runEngine } from "../../support/engines.js";
import { scratchFolder } from "../../support/scratch.js";

const PROGRAM = "first line\nsecond ünï 😀\n";

function runInNode(interpreter, input) {
  const folder = scratchFolder();
  for (const [path, data] of [...interpreter.files, [interpreter.programPath, PROGRAM]]) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), data);
  }
  // The pipes of spawnSync are sockets, which /dev/stdin cannot open, so `cat` stands on either side.
  const command = [
    "-c",
    'cat | { "$@"; echo $? > .status; } | cat; exit $(cat .status)',
    "sh",
    process.execPath,
  ];
  const { stdout, status } = spawnSync("sh", [...command, interpreter.entry, ...interpreter.arguments], {
    cwd: folder,
    input,
    env: { PATH: process.env.PATH, TZ: "UTC", LANG: "en_US.UTF-8" },
  });
  return { output: stdout.toString("latin1"), status };
}

function statusOf({ status, message }) {
  if (status === "ok") return 0;
  return status === "runtime_error" ? Number(/exited with status (\d+)/.exec(message)?.[1] ?? 1) : status;
}

/** A case is a file's code or an object of files, alone or in a list with its input. */
export function testLikeNode(cases) {
  test.each(Object.entries(cases))("%s", (_name, given) => {
    const [code, input = ""] = [given].flat();
    const interpreter = interpreterOf("javascript", code);
    const expected = runInNode(interpreter, input);
    // A case that Node cannot run at all would prove nothing.
    expect(expected.output).not.toBe("");
    const result = runEngine(interpreter, PROGRAM, { input });
    const actual = { output: result.bytes.toString("latin1"), status: statusOf(result) };
    expect(actual, result.traceback ?? result.message).toEqual(expected);
  });
}
