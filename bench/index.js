// Runs the benchmarks one after another, each in a process of its own.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const PARTS = [
  "service",
  "neighbours",
  "footprint",
  "engines",
  "python",
  "overhead",
  "servers",
  "interpreters",
  "debugger",
  "board",
];
const USAGE = `Usage: npm run bench -- [${PARTS.join(" | ")}] [that part's options]
With no part, all of them run, and the options (such as --peers <path>) go to interpreters,
which then runs one round unless --rounds says otherwise.
service takes --only <measure,...>, --queues <postgres|redis> and --all-in-chat.
engines takes --idle, to wait until its engines are let go.
python takes --lain <the path of LAIN's own interpreter.py>, and --python <the native one to compare with>.
neighbours, footprint and servers take --cli <another checkout's dist/cli.js>, and overhead takes --against <the same>.`;

const [first, ...rest] = process.argv.slice(2);
const isOnePart = PARTS.includes(first);
if (first === "--help" || (first !== undefined && !isOnePart && !first.startsWith("-"))) {
  console.error(USAGE);
  process.exit(first === "--help" ? 0 : 2);
}

for (const part of isOnePart ? [first] : PARTS) {
  const options = isOnePart
    ? rest
    : part === "interpreters"
      ? ["--rounds", "1", ...process.argv.slice(2)]
      : [];
  const startMs = performance.now();
  console.log(`\n== ${part} ==`);
  const script = fileURLToPath(new URL(`${part}.js`, import.meta.url));
  if (spawnSync(process.execPath, [script, ...options], { stdio: "inherit" }).status !== 0)
    process.exitCode = 1;
  console.log(`(${Math.round((performance.now() - startMs) / 1000)} s)`);
}
