import type { Host } from "../host/host.js";
import type { Language, Machine } from "../machine.js";
import { LainMachine } from "./machine.js";

export const lain: Language = {
  id: "lain",
  name: "LAIN",
  aliases: [],
  extensions: [".lain"],
  author: "Valtsu0",
  summary: "Prints every line that has no semicolon, and rewrites its own lines as it runs.",
  cheatSheet: { commands: [], step: "", endOfInput: "" },
  defaultMaxSteps: 300_000_000,
  snapshotVersion: 1,
  load: (source: string, host: Host): Machine => new LainMachine(source, host),
};
