// Interpreters in Python, written as their authors would write them.
import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { readInterpreter } from "../../src/uploads/read-interpreter.js";
import { interpreterOf, runEngine } from "../support/engines.js";
import { setUpOutside } from "../support/outside.js";

const example = (name) => readFileSync(`examples/own-languages/${name}`);
const python = (code, settings = {}, changes = {}) =>
  runEngine(interpreterOf("python", code, changes), "the program", settings);
const printed = (output) => ({ status: "ok", output, errors: "" });

describe("the examples", () => {
  test("Parrot holds a conversation", () => {
    const parrot = interpreterOf("python", example("parrot.py"));
    const { prompts, output } = runEngine(parrot, example("greet.parrot").toString(), { input: ["Zoë\n"] });
    expect(prompts).toEqual(["Who is there?\n"]);
    expect(output).toMatch(/\nZoë wants a (cracker|biscuit|peanut)!\n$/);
  });

  test("Tally runs from a zip of its folder", async () => {
    const paths = ["main", "machine", "reader"].map((name) => `tally/${name}.py`);
    const data = zipSync(Object.fromEntries(paths.map((path) => [path, example(path)])));
    const tally = await readInterpreter({ fileName: "tally.zip", data: Buffer.from(data) });
    expect(runEngine(tally, example("multiply.tally").toString(), { input: "6\n7\n" })).toMatchObject(
      printed("42\n"),
    );
  });
});

test.each([
  [
    "its name and arguments",
    "import sys; print(__name__, sys.argv)",
    "__main__ ['main.py', 'program.txt']\n",
  ],
  [
    "argparse",
    "import argparse as a; p = a.ArgumentParser(); p.add_argument('f', type=open); print(p.parse_args().f.read())",
    "the program\n",
  ],
  [
    "paths",
    "import os, pathlib; print(os.path.isfile('program.txt'), pathlib.Path(__file__).parent.resolve())",
    "True /\n",
  ],
  ["a bare exit", "print(1); exit(); print(2)", "1\n"],
  ["os._exit", "import os; print(1); os._exit(0)", "1\n"],
  [
    "text and bytes in order",
    "import sys; print('é', end=''); sys.stdout.buffer.write(b'b'); print('🐊')",
    "éb🐊\n",
  ],
  ["a stream of its own, never flushed", "out = open(1, 'w', closefd=False); out.write('late')", "late"],
  ["atexit", "import atexit; atexit.register(print, 'bye')", "bye\n"],
  ["a free sleep", "import time; t = time.time(); time.sleep(3600); print(round(time.time() - t))", "3600\n"],
  [
    "processor time",
    "import time; t = time.process_time(); sum(range(10**5)); print(0 < time.process_time() - t < 1)",
    "True\n",
  ],
  [
    "clearing the screen",
    "import os, subprocess; print(os.system('clear'), subprocess.call('cls', shell=True))",
    "0 0\n",
  ],
  [
    "the terminal's size",
    "import os, shutil; print(os.get_terminal_size().columns, shutil.get_terminal_size().lines)",
    "80 24\n",
  ],
  ["the system's name", "import platform, sys; print(sys.platform, platform.system())", "linux Linux\n"],
  [
    "signals",
    "import signal as s; s.signal(s.SIGINT, s.SIG_DFL); s.signal(s.SIGPIPE, s.SIG_DFL); print(1)",
    "1\n",
  ],
  [
    "a thread for a deeper stack",
    "import threading as t; t.stack_size(2**27); t.Thread(target=print, args=[1]).start()",
    "1\n",
  ],
  [
    "files of its own",
    "import tempfile; f = tempfile.TemporaryFile(); f.write(b'x'); f.seek(0); print(f.read())",
    "b'x'\n",
  ],
  [
    "modules that are not preloaded",
    "import hashlib, statistics, zlib; print(hashlib.md5().hexdigest()[:4], statistics.median([1, 9, 2]), zlib.crc32(b'a'))",
    "d41d 2 3904355907\n",
  ],
  [
    "pickling its own classes",
    "import pickle\nclass A: pass\nprint(type(pickle.loads(pickle.dumps(A()))))",
    "<class '__main__.A'>\n",
  ],
  ["old habits, with no warning", "print('\\d', 1 is 1)", "\\d True\n"],
  ["a byte order mark and CRLF", "\ufeffif 1:\r\n  print(1)\r\n", "1\n"],
  [
    "large numbers",
    "print(pow(3, 200) % 1000, 2**100 // 3**50, 0.1 + 0.2)",
    "1 1765780 0.30000000000000004\n",
  ],
  [
    "deep recursion",
    "import sys; sys.setrecursionlimit(10**6)\nf = lambda n: n and 1 + f(n - 1)\nprint(f(100000))",
    "100000\n",
  ],
  [
    "deep recursion through C",
    "import sys; sys.setrecursionlimit(10**6)\nclass F:\n def __call__(f, n): return n and 1 + f(n - 1)\nprint(F()(1500))",
    "1500\n",
  ],
  [
    "its user's name and home",
    "import getpass, os, pathlib; print(getpass.getuser(), os.getlogin(), pathlib.Path.home())",
    "guest guest /\n",
  ],
])("an interpreter may use %s", (_, code, output) => {
  expect(python(code)).toMatchObject(printed(output));
});

test("a source that nests too deeply is not blamed on the memory limit", () => {
  expect(python("eval('(' * 199 + ')' * 199 + '-' * 9999 + '1')")).toMatchObject({
    status: "runtime_error",
    message: expect.stringContaining("too complex to parse"),
  });
});

const UNIX_KEY = "import sys, termios, tty\nold = termios.tcgetattr(0); tty.setraw(0); tty.setcbreak(0)\n";

test.each([
  ["input", "x = input()", "é!"],
  ["stdin.read", "import sys; x = sys.stdin.read(1)", "é"],
  ["stdin.buffer", "import sys; x = sys.stdin.buffer.read(1)", "b'\\xc3'"],
  ["os.read", "import os; x = os.read(0, 1)", "b'\\xc3'"],
  ["select", "import select, sys; x = select.select([sys.stdin], [], [])[0][0].read(1)", "é"],
  ["termios", `${UNIX_KEY}x = sys.stdin.read(1); termios.tcsetattr(0, termios.TCSADRAIN, old)`, "é"],
  ["getch", "from getch import getch; x = getch()", "é"],
  ["msvcrt alone", "import msvcrt; x = msvcrt.getwch()", "é"],
  [
    "msvcrt, or else termios",
    "try: from msvcrt import getch as x\nexcept ImportError: import termios; x = input()",
    "é!",
  ],
  ["readline", "import readline; readline.parse_and_bind('tab: complete'); x = input()", "é!"],
])("a prompt shows before a read by %s", (_, code, read) => {
  const result = python(`print('?', end='')\n${code}\nprint(x)`, { input: ["é!\n"] });
  expect(result).toMatchObject({ ...printed(`?${read}\n`), prompts: ["?"] });
});

test("a prompt shows even if the interpreter has put a buffer before its output", () => {
  const code =
    "import io, sys; sys.stdout = io.TextIOWrapper(sys.stdout.buffer); print('?'); sys.stdin.read(1)";
  expect(python(code, { input: ["x\n"] }).prompts).toEqual(["?\n"]);
});

test.each([
  ["a file beside it", { "main.py": "import a", "a.py": "print('ok')" }],
  [
    "a package",
    {
      "main.py": "from p import a",
      "p/__init__.py": "",
      "p/a.py": "from . import b",
      "p/b.py": "print('ok')",
    },
  ],
  ["a file beside it in a folder", { "src/main.py": "import a", "src/a.py": "print('ok')" }],
  [
    "its own package by name",
    { "src/p/cli.py": "import p.a", "src/p/__init__.py": "", "src/p/a.py": "print('ok')" },
  ],
  ["a relative path", { "p/cli.py": "from .p import x", "p/p.py": "x = print('ok')" }],
  [
    "from its __main__.py",
    { "p/__main__.py": "from p import x", "p/__init__.py": "x = print('ok')", "p/p.py": "" },
  ],
  [
    "files named like Python's own",
    {
      "main.py": "import token, ast.a",
      "token.py": "print('o', end='')",
      "ast/__init__.py": "",
      "ast/a.py": "print('k')",
    },
  ],
  [
    "files named like the engine's",
    { "main.py": "import crash, getch", "crash.py": "print('o', end='')", "getch.py": "print('k')" },
  ],
])("an entry may import %s", (_, files) => {
  expect(python(files)).toMatchObject(printed("ok\n"));
});

describe("a crash", () => {
  test("keeps the output, and its traceback names only the interpreter's files", () => {
    const files = {
      "main.py": "import a\nprint('so far')\na.load()",
      "a.py": "import json\ndef load():\n  json.loads('{')",
    };
    expect(python(files)).toMatchObject({
      status: "runtime_error",
      output: "so far\n",
      errors: "",
      message: expect.stringMatching(/^JSONDecodeError: Expecting property name/),
      traceback: `File "main.py", line 3, in <module>\n  a.load()\nFile "a.py", line 3, in load\n  json.loads('{')`,
    });
  });

  test.each([
    ["import numpy.linalg", /imports numpy, which is not in Python's standard library/],
    ["import tkinter", /imports tkinter, a part of Python that cannot work/],
    ["import ssl", /imports (_)?ssl, a part of Python that cannot work/],
    ["print 'hi'", /this is Python 2/],
    ["def (", /^SyntaxError: invalid syntax$/],
    ["input()", /^EOFError/],
    ["exit(3)", /status 3/],
    ["raise ValueError('a\\nb\\0' + 'c' * 10**5)", /^ValueError: a bc{280,300}…$/],
    ["class E(Exception): __str__ = None\nraise E", /^E$/],
    ["import sys; sys.stdout.close(); sys.stderr.close(); exit('why')", /status 1/],
    ["f = lambda: f()\nf()", /^RecursionError/],
    ["import sys; sys.setrecursionlimit(10**6)\nclass F:\n def __call__(f): f()\nF()()", /^RecursionError/],
    ["x = []\nfor _ in range(10**5): x = [x]\nprint(x)", /^RecursionError/],
    ["x = ()\nfor _ in range(5 * 10**5): x = (x,)\nhash(x)", /nest too deeply/],
    ["eval('1' + '+1' * 10**5)", /^RecursionError|nest too deeply/],
  ])("of %j is one plain sentence", (code, message) => {
    expect(python(code)).toMatchObject({ status: "runtime_error", message: expect.stringMatching(message) });
  });

  test("in a deep recursion shows only the first calls and the last", () => {
    const { traceback } = python("def f(): g()\ndef g(): f()\nf()");
    expect(traceback).toMatch(/^(File .*\n.*\n){2}\[9\d\d more calls\](\nFile .*\n.*){6}$/);
  });

  test("by exit with a text writes the text to standard error", () => {
    expect(python("exit('no such command')")).toMatchObject({
      status: "runtime_error",
      errors: "no such command\n",
    });
  });
});

test.each([
  ["step_limit", "while True: pass", { maxSteps: 10 ** 7 }],
  ["step_limit", "while True:\n try: 9**9**9\n except BaseException: pass", { maxSteps: 10 ** 7 }],
  ["memory_limit", "x = []\nwhile True: x.append(bytes(2**20))", {}],
  ["memory_limit", "x = bytes(2**31 - 100)", {}],
  ["memory_limit", "[0] * 2**30", {}],
  ["memory_limit", "import sys; sys.setrecursionlimit(10**9)\nf = lambda: f()\nf()", {}],
  ["output_limit", "while True: print('x' * 100)", { maxOutputBytes: 1000 }],
])("the %s ends %j, and the output so far is kept", (status, code, limits) => {
  const result = python(`print('so far', end='')\n${code}`, limits);
  expect(result).toMatchObject({ status, output: expect.stringMatching(/^so far/) });
});

describe("determinism", () => {
  const CHANCY =
    "import os, random, time; print(random.random(), os.urandom(4), time.time(), {'a', 'b', 'c'}, id([]))";

  test("a seed gives the same output and steps, wherever the run pauses", () => {
    const first = python(CHANCY, { seed: 7 });
    expect(python(CHANCY, { seed: 7, fuel: 9973 })).toEqual(first);
    const differing = python(CHANCY, { seed: 8 }).output.split(" ");
    expect(differing[0]).not.toBe(first.output.split(" ")[0]);
  });

  // Entries are ranked by steps. If this changes, steps from before the change cannot be compared with later ones.
  test("the steps of a run are those of the pinned engine", () => {
    const { output, steps } = python("total = 0\nfor n in range(100_000): total += n * n\nprint(total)");
    expect({ output, steps }).toEqual({ output: "333328333350000\n", steps: 8_338_257 });
  });
});

test("an interpreter reaches no file, server, process, variable or clock of the host's", async () => {
  const outside = await setUpOutside();
  const attempts = [
    "open(secret_file).read()",
    "open('../..' + secret_file).read()",
    "open(secret_file, 'w').write('changed')",
    "open(new_file, 'w').write('new')",
    "os.remove(secret_file)",
    "os.symlink(secret_file, 'link') or open('link').read()",
    "os.listdir(os.path.dirname(secret_file))",
    "socket.socket().connect(('127.0.0.1', port))",
    "socket.create_connection(('127.0.0.1', port)).recv(99)",
    "subprocess.Popen(['touch', new_file])",
    "subprocess.check_output(['cat', secret_file])",
    "os.popen('cat ' + secret_file).read()",
    "1 / (posix.system('touch ' + new_file) == 0)",
    "1 / (os.system('touch ' + new_file) == 0)",
    `os.environ['${outside.variable}']`,
  ];
  const result = python(`
import os, posix, socket, subprocess, time
secret_file, new_file, port = ${JSON.stringify([outside.secretFile, outside.newFile, outside.port])}
for attempt in ${JSON.stringify(attempts)}:
    try: print(attempt, eval(attempt))
    except Exception: print('refused')
print(dict(os.environ), time.gmtime().tm_year)`);
  expect(result.output).toBe(
    `${"refused\n".repeat(attempts.length)}{'HOME': '/', 'PWD': '/', 'USER': 'guest'} 2025\n`,
  );
  expect(await outside.breaches(result)).toEqual([]);
});
