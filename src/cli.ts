#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command } from "commander";
import {
  addAnimateCommand,
  addBackupCommands,
  addChallengeCommand,
  addDoctorCommand,
  addRunCommand,
  addTraceCommand,
} from "./cli/subcommands.js";
import { USER_ERROR_EXIT_CODE, UserError } from "./errors.js";
import type { Role } from "./launch/role.js";
import { PACKAGE_JSON } from "./package-files.js";
import { showControls } from "./text/describe.js";

const { version } = JSON.parse(readFileSync(PACKAGE_JSON, "utf8")) as { version: string };

const program = new Command("tarpit")
  .description(
    "A Discord bot that runs esoteric languages. With no command, it runs everything on this machine.",
  )
  .version(version)
  .option("--stop-with-parent", "stop when the process that started this one ends")
  .showHelpAfterError("Run tarpit --help for usage.")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : USER_ERROR_EXIT_CODE))
  .allowExcessArguments()
  .helpCommand(true)
  .action(() => {
    if (program.args.length > 0) program.error(`error: unknown command '${program.args[0]}'`);
    return serve("all");
  });

program
  .command("bot")
  .description("run only the bot")
  .action(() => serve("bot"));

program
  .command("worker")
  .description("run only one worker")
  .action(() => serve("worker"));

addDoctorCommand(program);
addRunCommand(program);
addTraceCommand(program);
addAnimateCommand(program);
addChallengeCommand(program);
addBackupCommands(program);

for (const command of program.commands) command.allowExcessArguments(false);

async function serve(role: Role | "all"): Promise<never> {
  const { launch, stopWithParent } = await import("./launch/launch.js");
  if (program.opts().stopWithParent) stopWithParent();
  await launch(role);
  process.exit(0);
}

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  console.error(showControls(error.message));
  process.exit(USER_ERROR_EXIT_CODE);
}
