#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command } from "commander";
import { USER_ERROR_EXIT_CODE, UserError } from "./errors.js";
import type { RunFlags } from "./terminal/run-file.js";
import { showControls } from "./text/describe.js";

// Each subcommand imports its own code, so that `tarpit run` loads no Discord, queue or database library.

const { version } = createRequire(import.meta.url)("../package.json") as { version: string };

const program = new Command("tarpit")
  .description("A Discord bot that runs esoteric languages.")
  .version(version)
  .showHelpAfterError("Run tarpit --help for usage.")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : USER_ERROR_EXIT_CODE));

program
  .command("run")
  .description("run a file in this terminal, with no services")
  .argument("<language>", "a language id, such as lain")
  .argument("<file>", "the program")
  .option("--json", "print one object: { status, stdout, steps, error? }")
  .option("--max-steps <N>", "the step limit (default: the language's own)")
  .option("--seed <N>", "the seed for randomness (default: a random one)")
  .action(async (language: string, file: string, flags: RunFlags) => {
    const { runFile } = await import("./terminal/run-file.js");
    process.exitCode = await runFile(language, file, flags);
  });

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  console.error(showControls(error.message));
  process.exit(USER_ERROR_EXIT_CODE);
}
