import type { Command } from "commander";
import type { TraceFlags } from "../cli/trace-file.js";

export function addTraceCommand(program: Command): void {
  program
    .command("trace")
    .description("print a file's steps, and what each one changes")
    .argument("<language>", "a language id, such as lain")
    .argument("<file>", "the program")
    .option("--from <N>", "the first step to print (default: 1)")
    .option("--to <N>", "the last step to print (default: the thousandth from there)")
    .option("--full", "print the debugger's whole screen after each step")
    .option("--max-steps <N>", "the step limit (default: the language's own)")
    .option("--seed <N>", "the seed for randomness (default: 0)")
    .action(async (language: string, file: string, flags: TraceFlags) => {
      const { traceFile } = await import("../cli/trace-file.js");
      process.exitCode = await traceFile(language, file, flags);
    });
}
