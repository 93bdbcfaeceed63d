// Each action imports its own code, so that `tarpit run` loads no Discord, queue or database library.
import type { Command } from "commander";
import { showControls } from "../text/describe.js";
import type { AnimateFlags } from "./animate-file.js";
import type { InterpreterFlags } from "./challenge-languages.js";
import type { RunFlags } from "./program.js";
import type { TraceFlags } from "./trace-file.js";

function withProgramArguments(command: Command, defaultSeed: string): Command {
  return command
    .argument("<language>", "a language id, such as lain, or an interpreter's file")
    .argument("<file>", "the program")
    .option("--max-steps <N>", "the step limit (default: the language's own)")
    .option("--seed <N>", `the seed for randomness (default: ${defaultSeed})`)
    .option("--codel-size <N>", "the pixels along a side of a Piet codel (default: the largest that fits)");
}

function withInterpreterOptions(command: Command): Command {
  return command
    .option("--entry <file>", "the file to run in an interpreter's zip")
    .option("--arguments <text>", 'an interpreter\'s arguments, such as "--run {program}"')
    .option("--program-file <name>", "the name under which an interpreter finds the program");
}

export function addRunCommand(program: Command): void {
  const run = program
    .command("run")
    .description("run a file in this terminal, with no services")
    .option("--json", "print one object: { status, stdout, steps, error? }")
    .option("--stats", "end with the steps, and the size that a challenge would count");
  withProgramArguments(withInterpreterOptions(run), "a random one").action(
    async (language: string, file: string, flags: RunFlags) => {
      const { runFile } = await import("./run-file.js");
      process.exitCode = await runFile(language, file, flags);
    },
  );
}

export function addTraceCommand(program: Command): void {
  const trace = program
    .command("trace")
    .description("print a file's steps, and what each one changes")
    .option("--from <N>", "the first step to print (default: 1)")
    .option("--to <N>", "the last step to print (default: the thousandth from there)")
    .option("--full", "print the debugger's whole screen after each step");
  withProgramArguments(trace, "0").action(async (language: string, file: string, flags: TraceFlags) => {
    const { traceFile } = await import("./trace-file.js");
    process.exitCode = await traceFile(language, file, flags);
  });
}

export function addAnimateCommand(program: Command): void {
  const animate = program
    .command("animate")
    .description("write a GIF of a two-dimensional program as it runs")
    .option("-o, --output <file>", "the GIF to write (default: the program's name, with .gif)")
    .option("--to <N>", "the last step to show (default: the millionth)");
  withProgramArguments(animate, "0").action(async (language: string, file: string, flags: AnimateFlags) => {
    const { animateFile } = await import("./animate-file.js");
    process.exitCode = await animateFile(language, file, flags);
  });
}

export function addChallengeCommand(program: Command): void {
  const check = program
    .command("challenge")
    .description("work on challenge files, with no services")
    .command("check")
    .description("read a challenge, generate its tests and run its reference solution")
    .argument("<file>", "the challenge, as YAML or JSON")
    .option("--json", "print the challenge with all its tests as one object")
    .option(
      "--language <file>",
      "an interpreter for the language of the same name, such as moo.py for moo (repeatable)",
      (file: string, earlier: readonly string[] = []) => [...earlier, file],
    )
    .allowExcessArguments(false);
  withInterpreterOptions(check).action(
    async (file: string, flags: InterpreterFlags & { readonly json?: boolean }) => {
      const { checkFile } = await import("./check-challenge.js");
      process.exitCode = await checkFile(file, flags.json === true, flags);
    },
  );
}

export function addBackupCommands(program: Command): void {
  program
    .command("backup")
    .description("write the database to a file, even while the bot runs")
    .argument("<file>", "a new file, such as tarpit.backup")
    .action(async (file: string) => {
      const { backUpTo } = await import("./backup/commands.js");
      console.log(showControls(await backUpTo(file)));
    });

  program
    .command("restore")
    .description("fill an empty database or a new data folder from a backup")
    .argument("<file>", "a file that tarpit backup wrote")
    .action(async (file: string) => {
      const { restoreFrom } = await import("./backup/commands.js");
      console.log(showControls(await restoreFrom(file)));
    });
}

export function addDoctorCommand(program: Command): void {
  program
    .command("doctor")
    .description("check the token, the application, the stores and this machine, and say what to fix")
    .action(async () => {
      const { runDoctor } = await import("./doctor/doctor.js");
      process.exitCode = await runDoctor();
    });
}
