import { createLog } from "../../log.js";
import { readEnvironment } from "../../settings/environment.js";
import { readSettings } from "../../settings/settings.js";
import { showControls } from "../../text/describe.js";
import { discordChecks } from "./discord-checks.js";
import { findingOf } from "./finding.js";
import { machineChecks } from "./machine-checks.js";

const FAILED_EXIT_CODE = 1;

/** Prints a line for each check as it ends, and returns the exit code. One failure does not stop the other checks. */
export async function runDoctor(): Promise<number> {
  const settings = readSettings(readEnvironment());
  // Each finding says all that a log line would.
  const log = createLog("doctor", "silent");
  const checks = Object.entries({ ...discordChecks(settings), ...machineChecks(settings, log) });
  const width = Math.max(...checks.map(([name]) => name.length));
  let exitCode = 0;
  for (const [name, check] of checks) {
    const { status, text } = await findingOf(check);
    console.log(
      `${status.padEnd(4)}  ${name.padEnd(width)}  ${showControls(text.replace(/\s*\n\s*/g, " "))}`,
    );
    if (status === "fail") exitCode = FAILED_EXIT_CODE;
  }
  return exitCode;
}
