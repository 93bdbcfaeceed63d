import type { Failure } from "../diagnostic.js";
import { catchLoadFault } from "../fault.js";
import type { Host } from "../host/host.js";
import type { Language, Machine } from "../machine.js";
import { AeavMachine } from "./machine.js";
import { parse } from "./parse.js";

export const aeav: Language = {
  id: "aeav",
  name: "AEAV",
  aliases: [],
  extensions: [".aeav"],
  author: "Infinitehexagon",
  summary: "An Esolang About Variables: text, exact integers, loops and functions.",
  cheatSheet: { commands: [], step: "", endOfInput: "" },
  defaultMaxSteps: 150_000_000,
  snapshotVersion: 1,
  load: (source: string, host: Host): Machine | Failure =>
    catchLoadFault(source, () => new AeavMachine(source, parse(source), host)),
};
