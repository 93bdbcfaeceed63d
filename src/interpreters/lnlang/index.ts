import type { Failure } from "../diagnostic.js";
import { catchLoadFault } from "../fault.js";
import type { Host } from "../host/host.js";
import type { Language, Machine } from "../machine.js";
import { link } from "./link.js";
import { LnlangMachine } from "./machine.js";
import { parse } from "./parse.js";

export const lnlang: Language = {
  id: "lnlang",
  name: "lnlang",
  aliases: ["ln"],
  extensions: [".ln"],
  author: "zptr1",
  summary: "Numbered lines add up their function calls, and a line out of order is a jump.",
  cheatSheet: { commands: [], step: "", endOfInput: "" },
  defaultMaxSteps: 300_000_000,
  snapshotVersion: 1,
  load: (source: string, host: Host): Machine | Failure =>
    catchLoadFault(source, () => new LnlangMachine(source, link(parse(source, host)), host)),
};
