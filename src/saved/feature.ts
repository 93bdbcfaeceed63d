import type { Feature } from "../feature.js";
import { rowsInVersion } from "../languages/versions.js";

export const savedFeature: Feature = {
  // If an interpreter's author has it deleted, other people's programs stay, and their sources can still be read.
  versionUse: { whileNeeding: (id) => rowsInVersion("saved_programs", id) },
  userTables: ["saved_programs"],
  serverTables: ["saved_programs"],
};
