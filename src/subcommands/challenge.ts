import type { Command } from "commander";

export function addChallengeCommand(program: Command): void {
  program
    .command("challenge")
    .description("work on challenge files, with no services")
    .command("check")
    .description("read a challenge, generate its tests and run its reference solution")
    .argument("<file>", "the challenge, as YAML or JSON")
    .option("--json", "print the challenge with all its tests as one object")
    .allowExcessArguments(false)
    .action(async (file: string, flags: { readonly json?: boolean }) => {
      const { checkFile } = await import("../cli/check-challenge.js");
      process.exitCode = await checkFile(file, flags.json === true);
    });
}
