import { type ColumnType, type Generated, type RawBuilder, sql } from "kysely";
import type { UploadSettings } from "../interpreters/own/interpreter.js";
import { ROW_BYTES } from "../queue/storage.js";

declare module "../db/schema.js" {
  interface Tables {
    language_versions: VersionsTable;
    server_languages: LanguagesTable;
    language_proposals: ProposalsTable;
  }
}

export const VERSION_BYTES: RawBuilder<number> = sql`${sql.lit(ROW_BYTES)} + octet_length(data)`;

/** A version is one upload under one name. It never changes, and is kept for as long as something refers to it. */
export interface VersionsTable {
  id: string;
  guild_id: string | null;
  /** Every version of a server's language belongs to the language's author, even if a manager made it. */
  author_id: string;
  /** An attached version came with a run, and counts against its author's budget. Others count against the server's. */
  is_attached: boolean;
  /** The same upload has the same digest, so attaching it again stores nothing and finds its engine warm. */
  digest: string;
  file_name: string;
  data: Buffer;
  settings: ColumnType<UploadSettings, string, never>;
  /** When the sweep next looks whether anything refers to the version. It is null for a language's current one. */
  check_at: Date | null;
  created_at: Generated<Date>;
}

/** What an author says about a language. None of it can change a program's result. */
export interface Details {
  description: string | null;
  link: string | null;
  /** It is in lower case, and has its dot. */
  extension: string | null;
  example: Buffer | null;
  example_input: Buffer | null;
}

export interface LanguagesTable extends Details {
  guild_id: string;
  /** The name in lower case. The version's id has the name as it is shown. */
  word: string;
  version_id: string;
  version_number: Generated<number>;
  author_id: string;
  /** A menu cannot show a mention, so this is the name that the author had when they last saved the language. */
  author_name: string;
  created_at: Generated<Date>;
  changed_at: Generated<Date>;
}

/** A proposal is a new or changed language that waits for its Save button. A person has one in a server. */
export interface ProposalsTable extends Details {
  id: Generated<string>;
  guild_id: string;
  author_id: string;
  author_name: string;
  version_id: string;
  /** An update is saved only if the language still has this version. It is null for a new language. */
  replaced_version_id: string | null;
  created_at: Generated<Date>;
}
