// The WASI calls, made one by one as a guest would make them, with good arguments and with bad.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Guest } from "../../src/interpreters/own/sandbox/guest.js";
import { MAX_OPEN_FILES } from "../../src/interpreters/own/wasi/descriptors.js";
import { Errno } from "../../src/interpreters/own/wasi/errno.js";
import { MAX_CREATED_ENTRIES } from "../../src/interpreters/own/wasi/file-system.js";
import { CALL_SIGNATURES } from "../../src/interpreters/own/wasm/check.js";
import { meterModule } from "../../src/interpreters/own/wasm/meter.js";
import { compile } from "../../src/interpreters/own/wasm/metered.js";
import { interpreterOf } from "../support/engines.js";
import { wasiModule } from "../support/wasi-modules.js";

const PAGE = 2 ** 16;
const [ROOT, CREATE, EXCLUSIVE, TRUNCATE, APPEND, READ_WRITE] = [3, 1, 4, 8, 1, 66n];
const [RESULT, LIST, TEXT, OTHER_TEXT, DATA] = [8, 16, 1024, 8192, 16_384];
const MODULE = compile(meterModule(wasiModule("")));
const INTERPRETER = interpreterOf("python", { "main.py": "given", "lib/util.py": "" });

/** Lets `use` make calls as a guest with one page of memory, and gives the run's last report. */
function asGuest(use, { seed = 1, fileBytes = 8 * PAGE, lastStep = 2 ** 40 } = {}) {
  const limits = { maxMemoryBytes: PAGE + fileBytes, maxOutputBytes: PAGE };
  const guest = new Guest({ interpreter: INTERPRETER, program: Buffer.from("code"), seed, limits }, () => ({
    kind: "stop",
  }));
  return guest.runToEnd(
    { kind: "go", lastStep, newInput: Buffer.from("a\nb\n"), hasInputEnded: true },
    () => {
      const memory = Buffer.from(guest.instantiate(MODULE, { args: ["main"] }).memory.buffer);
      const { wasi } = guest;
      const path = (text, at = TEXT) => [at, memory.write(text, at)];
      const result = (errno) => (errno === 0 ? memory.readUInt32LE(RESULT) : -errno);
      const buffer = (length) => {
        new Uint32Array(memory.buffer, LIST, 2).set([DATA, length]);
        return [LIST, 1, RESULT];
      };
      const open = (name, flags = 0, fdFlags = 0, from = ROOT) =>
        result(
          wasi.path_open(
            from,
            0,
            ...path(name),
            flags,
            name.endsWith("/") ? 2n : READ_WRITE,
            0n,
            fdFlags,
            RESULT,
          ),
        );
      const read = (fd, length = 99) =>
        memory.toString("latin1", DATA, DATA + result(wasi.fd_read(fd, ...buffer(length))));
      const write = (fd, text) => result(wasi.fd_write(fd, ...buffer(memory.write(text, DATA))));
      const now = (clock) => wasi.clock_time_get(clock, 0n, RESULT) || memory.readBigUInt64LE(RESULT);
      use({ wasi, memory, path, result, buffer, open, read, write, now });
    },
  );
}

const guestTest = (name, use) => test(name, () => expect(asGuest(use).pause.kind).toBe("halted"));

describe("files", () => {
  guestTest("the interpreter's files and the program are there, by any spelling", ({ open, read }) => {
    const names = ["program.txt", "./program.txt", "/program.txt", "lib/../program.txt", "../../program.txt"];
    expect(names.map((name) => read(open(name)))).toEqual(Array(5).fill("code"));
    expect(read(open("../main.py", 0, 0, open("lib/")))).toBe("given");
  });

  guestTest("a wrong path says what is wrong", ({ open }) => {
    const errnos = ["none", "none/x", "", "main.py/x", "main.py/", "lib", "x".repeat(256), "x/".repeat(2049)];
    const { NoEntry, NotFolder, IsFolder, NameTooLong } = Errno;
    const expected = [NoEntry, NoEntry, NoEntry, NotFolder, NotFolder, IsFolder, NameTooLong, NameTooLong];
    expect(errnos.map((name) => -open(name))).toEqual(expected);
    expect(-open("main.py", CREATE | EXCLUSIVE)).toBe(Errno.Exists);
  });

  guestTest("can be written, appended to, sought in and emptied", ({ wasi, open, read, write }) => {
    const fd = open("tmp/new", CREATE);
    write(fd, "abc");
    write(open("tmp/new", 0, APPEND), "de");
    wasi.fd_seek(fd, 2n, 2, RESULT);
    write(fd, "f");
    expect(read(open("tmp/new"))).toBe("abcde\0\0f");
    wasi.fd_filestat_set_size(fd, 2n);
    wasi.fd_filestat_set_size(fd, 3n);
    expect(read(open("tmp/new"))).toBe("ab\0");
    expect(read(open("tmp/new", TRUNCATE))).toBe("");
    expect([wasi.fd_seek(fd, -1n, 0, RESULT), wasi.fd_seek(0, 0n, 0, RESULT)]).toEqual([
      Errno.Invalid,
      Errno.NotSeekable,
    ]);
  });

  test("a change to a given file is not seen by the next run", () => {
    asGuest(({ open, read, write }) => {
      write(open("main.py"), "t");
      expect(read(open("main.py"))).toBe("tiven");
    });
    asGuest(({ open, read }) => expect(read(open("main.py"))).toBe("given"));
    expect.assertions(2);
  });

  guestTest(
    "folders can be made, moved and removed, but not into themselves",
    ({ wasi, path, open, read }) => {
      const rename = (from, to) => wasi.path_rename(ROOT, ...path(from), ROOT, ...path(to, OTHER_TEXT));
      expect([
        wasi.path_create_directory(ROOT, ...path("a")),
        rename("main.py", "a/b"),
        rename("a", "lib/c"),
      ]).toEqual([0, 0, 0]);
      expect(read(open("lib/c/../c/b"))).toBe("given");
      expect([rename("lib", "lib/c/d"), rename("tmp", "lib"), rename("program.txt", "tmp")]).toEqual([
        Errno.Invalid,
        Errno.NotEmpty,
        Errno.IsFolder,
      ]);
      const removed = open("tmp/");
      expect(wasi.path_remove_directory(ROOT, ...path("tmp"))).toBe(0);
      expect(-open("x", CREATE, 0, removed)).toBe(Errno.NoEntry);
    },
  );

  guestTest("devices stand for the standard streams", ({ open, read, write }) => {
    expect([read(0), read(open("/dev/stdin")), read(0)]).toEqual(["a\n", "b\n", ""]);
    expect([read(open("/dev/null")), read(open("/dev/urandom"), 5).length]).toEqual(["", 5]);
    expect(-write(0, "x")).toBe(Errno.BadDescriptor);
  });
});

describe("the file system is bounded", () => {
  test.each([
    [1000n, "halted"],
    [1001n, "memory_limit"],
    [2n ** 39n, "memory_limit"],
  ])("with 1000 bytes to spare, a file of %i bytes ends as %s", (size, ending) => {
    const { pause } = asGuest(({ wasi, open }) => wasi.fd_filestat_set_size(open("x", CREATE), size), {
      fileBytes: 1000,
    });
    expect(pause.status ?? pause.kind).toBe(ending);
  });

  test.each([
    [true, "halted"],
    [false, "memory_limit"],
  ])("a removed file holds its memory until it is closed (%s)", (isClosed, ending) => {
    const { pause } = asGuest(({ wasi, path, open }) => {
      for (let count = 0; count < 2; count++) {
        const fd = open("x", CREATE);
        wasi.fd_filestat_set_size(fd, BigInt(5 * PAGE));
        wasi.path_unlink_file(ROOT, ...path("x"));
        if (isClosed) wasi.fd_close(fd);
      }
    });
    expect(pause.status ?? pause.kind).toBe(ending);
  });

  guestTest("in its names and its open files", ({ wasi, path, open }) => {
    const made = Array.from({ length: MAX_CREATED_ENTRIES + 1 }, (_, n) =>
      wasi.path_create_directory(ROOT, ...path(`d${n}`)),
    );
    expect(made.slice(-2)).toEqual([0, Errno.NoSpace]);
    const opened = Array.from({ length: MAX_OPEN_FILES - ROOT }, () => open("main.py"));
    expect(opened.slice(-2)).toEqual([MAX_OPEN_FILES - 1, -Errno.TooManyOpenFiles]);
  });
});

describe("the clock", () => {
  const sleep = ({ wasi, memory }, ns) => {
    memory.fill(0, TEXT, TEXT + 48).writeBigUInt64LE(ns, TEXT + 24);
    return wasi.poll_oneoff(TEXT, DATA, 1, RESULT);
  };

  test("is moved by a sleep, which takes the same steps however long it is", () => {
    const YEAR_NS = 365n * 86_400n * 10n ** 9n;
    const [short, long] = [0n, YEAR_NS].map((ns) => {
      let elapsedNs = 0n;
      const { steps } = asGuest((calls) => {
        const before = calls.now(0);
        sleep(calls, ns);
        elapsedNs = calls.now(0) - before;
      });
      return { steps, elapsedNs };
    });
    expect(short.elapsedNs).toBeGreaterThan(0n);
    expect(long).toEqual({ steps: short.steps, elapsedNs: short.elapsedNs + YEAR_NS });
  });

  guestTest("never goes backwards", (calls) => {
    const times = [1, 2, 3].map(() => sleep(calls, 2n ** 64n - 1n) || calls.now(0));
    expect(times[0] < times[1] && times[1] < times[2] && times[2] < 2n ** 63n).toBe(true);
  });

  test("starts at a time in 2025 that the seed picks", () => {
    const starts = [];
    for (const seed of [1, 1, 2]) asGuest(({ now }) => starts.push(Number(now(0) / 10n ** 6n)), { seed });
    expect(starts.map((ms) => new Date(ms).getUTCFullYear())).toEqual([2025, 2025, 2025]);
    expect([starts[1] === starts[0], starts[2] === starts[0]]).toEqual([true, false]);
  });
});

test.each([
  ["writing", ({ wasi, open, buffer }, size) => wasi.fd_write(open("/dev/null"), ...buffer(size))],
  ["randomness", ({ wasi }, size) => wasi.random_get(DATA, size)],
  ["a path", ({ open }, size) => open("./".repeat(size / 2))],
  ["a file's size", ({ wasi, open }, size) => wasi.fd_filestat_set_size(open("main.py"), BigInt(size))],
  ["polling", ({ wasi }, size) => wasi.poll_oneoff(DATA, DATA, size / 4, RESULT)],
])("the steps for %s grow with its size", (_name, act) => {
  const [small, large] = [4, 4004].map((size) => asGuest((calls) => act(calls, size)).steps);
  expect(large - small).toBeGreaterThanOrEqual(1000);
});

guestTest("a call takes arguments that are missing or of the other width", ({ wasi, open, read }) => {
  const fd = open("main.py");
  expect([wasi.fd_seek(BigInt(fd), 2), read(fd)]).toEqual([0, "ven"]);
});

test("every call that a module may import exists, and no arguments make it fail in our own code", () => {
  const small = fc.oneof(fc.nat(6), fc.constantFrom(TEXT, PAGE - 4, PAGE, -1, -(2 ** 31)), fc.nat(PAGE));
  const large = fc.oneof(small.map(BigInt), fc.constantFrom(READ_WRITE, 2n ** 63n - 1n, -(2n ** 63n)));
  const call = fc.oneof(
    ...Array.from(CALL_SIGNATURES, ([name, signature]) =>
      fc.tuple(
        fc.constant(name),
        ...Array.from(signature.split(":")[0], (type) => (type === "i" ? small : large)),
      ),
    ),
  );
  fc.assert(
    fc.property(fc.array(call, { minLength: 40, maxLength: 60 }), (calls) => {
      asGuest(({ wasi, open }) => {
        for (const name of ["lib/", "main.py", "main.py"]) open(name);
        for (const [name, ...parts] of calls)
          if (name !== "proc_exit") expect(Object.values(Errno)).toContain(wasi[name](...parts));
      });
    }),
    { seed: Number(process.env.TEST_SEED ?? 1), numRuns: 100 },
  );
});
