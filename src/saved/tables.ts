import type { Generated, Selectable } from "kysely";

declare module "../db/schema.js" {
  interface Tables {
    saved_programs: SavedProgramsTable;
  }
}

/** A saved program has its own copy of a run's source, so that it outlives the run. */
interface SavedProgramsTable {
  /** Saving over a program keeps its id, so that posted buttons run the new source. */
  id: Generated<string>;
  guild_id: string;
  author_id: string;
  name: string;
  description: string;
  /** An own language's id names one version, which is kept for as long as this row is. */
  language: string;
  source: Buffer;
  is_spoiler: boolean;
  saved_at: Generated<Date>;
}

export type SavedProgram = Selectable<SavedProgramsTable>;
