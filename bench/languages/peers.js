import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { medians, rounded, runInSlices, runPeer } from "./measure.js";
import { peerPrograms } from "./peer-programs.js";
import { PROGRAMS } from "./step-limits.js";

const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));
const BRAINFUCK_PROGRAMS = ["Mandelbrot", "Factor", "SelfInt", "Counter"];
/** Steps are still counted, but a long program must not end at a default limit. */
const RAISED = { maxSteps: 1e12, maxCpuMs: 600_000 };

/** Tarpit beside another implementation, on the same program. Both must print the same. */
export async function comparePeers(folder, { rounds, isWanted }) {
  if (!existsSync(folder)) throw new Error(`There is no folder ${folder}.`);
  const lain = ["python3", join(folder, "LAIN/interpreter.py")];
  const lnlang = [process.execPath, join(folder, "lnlang/interpreter/index.mjs")];
  const comparisons = {
    "sum.lain": () => compareRepeats(rounds, "lain", "sum.lain", lain, 200_000, 40_000_000),
    "rewrite.lain": () => compareRepeats(rounds, "lain", "rewrite.lain", lain, 100_000, 20_000_000),
    "count.ln": () => compareRepeats(rounds, "lnlang", "count.ln", lnlang, 500_000, 30_000_000),
  };
  for (const name of BRAINFUCK_PROGRAMS)
    comparisons[`${name}.b`] = () => compareWithTritium(rounds, join(folder, "Brainfuck"), name);
  for (const { languageId, name, path, command, input } of peerPrograms(folder))
    comparisons[`${languageId} ${name}`] = () => compareFile(rounds, languageId, path, command, input);

  const rows = [];
  for (const program of Object.keys(comparisons).filter(isWanted))
    rows.push({ program, ...(await comparisons[program]()) });
  const brainfuck = rows.filter(({ program }) => BRAINFUCK_PROGRAMS.some((name) => program === `${name}.b`));
  if (brainfuck.length === BRAINFUCK_PROGRAMS.length) {
    const meanOf = (column) =>
      rounded(brainfuck.reduce((product, row) => product * row[column], 1) ** (1 / brainfuck.length));
    const means = ["times as fast", "by the clock"].map((column) => [column, meanOf(column)]);
    rows.push({ program: "brainfuck, geometric mean", ...Object.fromEntries(means) });
  }
  return rows;
}

/**
 * Times `tarpit run`, with its start-up and its default limits, beside tritium's JIT on byte cells. V8 compiles on other
 * threads, so the time on the clock is given as well as the CPU time.
 */
async function compareWithTritium(rounds, repository, name) {
  const path = join(repository, "testing", name);
  const input = existsSync(`${path}.in`) ? readFileSync(`${path}.in`, "utf8") : "";
  const timing = (command) => () => {
    const startMs = performance.now();
    return { ...runPeer([...command, `${path}.b`], input), clockMs: performance.now() - startMs };
  };
  // With this variable set, Node reads a file of certificates before it runs any script.
  const node = ["env", "-u", "NODE_EXTRA_CA_CERTS", process.execPath];
  const [ours, peer] = await medians(
    rounds,
    timing([...node, CLI, "run", "--json", "brainfuck"]),
    timing([join(repository, "tritium/bfi.out"), "-b", "-q"]),
  );
  const { stdout, steps } = JSON.parse(ours.output);
  if (stdout !== peer.output) throw new Error(`The peer prints something else for ${path}.b.`);
  return {
    ...describe({ ...ours, steps }, { ...peer, steps }),
    "by the clock": rounded(peer.clockMs / ours.clockMs),
  };
}

async function compareFile(rounds, languageId, path, command, input) {
  const source = readFileSync(path);
  const [ours, peer] = await medians(
    rounds,
    () => runInSlices(languageId, source, { input, ...RAISED }),
    () => runPeer(command, input),
  );
  if (ours.output !== peer.output) throw new Error(`The peer prints something else for ${path}.`);
  return describe(ours, { ...peer, steps: ours.steps });
}

/** These peers are so much slower that they get fewer repeats. Their time to start is taken off. */
async function compareRepeats(rounds, languageId, program, command, peerRepeats, ourRepeats) {
  const path = fileURLToPath(new URL(program, PROGRAMS));
  const run = (repeats) => runInSlices(languageId, readFileSync(path, "utf8"), { input: `${repeats}\n` });
  const [ours, peer, start] = await medians(
    rounds,
    () => run(ourRepeats),
    () => runPeer([...command, path], `${peerRepeats}\n`),
    () => runPeer([...command, path], "1\n"),
  );
  const { steps, output } = await run(peerRepeats);
  if (!peer.output.includes(output.trim())) throw new Error(`The peer prints something else for ${program}.`);
  return describe(ours, { steps, seconds: peer.seconds - start.seconds });
}

function describe(ours, peer) {
  const [ourRate, peerRate] = [ours, peer].map(({ steps, seconds }) => steps / seconds / 1e6);
  return {
    steps: ours.steps,
    seconds: rounded(ours.seconds),
    "M steps/s": rounded(ourRate),
    "peer's M steps/s": rounded(peerRate),
    "times as fast": rounded(ourRate / peerRate),
  };
}
