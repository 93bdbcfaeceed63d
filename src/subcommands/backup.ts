import type { Command } from "commander";
import { showControls } from "../text/describe.js";

export function addBackupCommands(program: Command): void {
  program
    .command("backup")
    .description("write the database to a file, even while the bot runs")
    .argument("<file>", "a new file, such as tarpit.backup")
    .action(async (file: string) => {
      const { backUpTo } = await import("../cli/backup/commands.js");
      console.log(showControls(await backUpTo(file)));
    });

  program
    .command("restore")
    .description("fill an empty database or a new data folder from a backup")
    .argument("<file>", "a file that tarpit backup wrote")
    .action(async (file: string) => {
      const { restoreFrom } = await import("../cli/backup/commands.js");
      console.log(showControls(await restoreFrom(file)));
    });
}
