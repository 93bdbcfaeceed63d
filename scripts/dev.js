// `npm run dev`: builds and starts Tarpit, and does both again whenever the source changes.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, watch } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** Saving several files, or switching branches, should cause one build. */
const SETTLE_MS = 200;
/** Matches source files and folders, and not the swap files and backups that editors leave beside them. */
const SOURCE_NAME = /^[\w-]+(\.(ts|css|html))?$/;

const stop = new AbortController();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => stop.abort());
const stopRequested = once(stop.signal, "abort");

/**
 * Resolves at the next change under src/. Each folder is watched by itself, because on Linux the recursive watcher
 * of Node 20 loses sight of a file that an editor saves by replacing it.
 */
async function nextChange() {
  const folders = readdirSync("src", { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => join(entry.parentPath, entry.name));
  const watchers = ["src", ...folders].map((folder) => watch(folder));
  await new Promise((resolve) => {
    for (const watcher of watchers)
      watcher.on("change", (_event, name) => SOURCE_NAME.test(name) && resolve()).on("error", resolve);
  });
  for (const watcher of watchers) watcher.close();
}

function startNode(...args) {
  const child = spawn(process.execPath, args, { stdio: "inherit" });
  return { child, exitCode: once(child, "exit").then(([code]) => code) };
}

while (!stop.signal.aborted) {
  // The watch begins before the build, so that a change during the build is not missed.
  const changed = nextChange();
  const isBuilt = (await startNode("scripts/build.js").exitCode) === 0;
  if (stop.signal.aborted) break;
  const tarpit = isBuilt
    ? startNode("dist/cli.js", "--stop-with-parent", ...process.argv.slice(2))
    : undefined;
  if (!isBuilt) console.log("The build failed. It will run again when a file in src/ changes.");

  await Promise.race([changed, stopRequested]);
  if (!stop.signal.aborted) console.log("The source changed, so Tarpit is being built again.");
  // The build deletes dist/, which a running Tarpit still loads files from.
  tarpit?.child.kill("SIGTERM");
  await Promise.all([tarpit?.exitCode, sleep(SETTLE_MS)]);
}
process.exit();
