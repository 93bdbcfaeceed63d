/**
 * What the bot made of a typed program, where its sender could have expected something else. The first answer tells
 * them. Notes are stored as JSON, so this shape may be added to but not changed.
 */
export interface Notes {
  /** The first line of the program's block, or of the input's, which Discord hides as if it were a tag. */
  readonly hiddenLine?: string | undefined;
  readonly hiddenInputLine?: string | undefined;
  /** Whose code ran, when both the command and the message that it replies to could hold the program. */
  readonly ran?: "own" | "quoted";
  /** The name of the saved program that was played. */
  readonly savedName?: string;
  /** The language that the command's first word names, if the message means another one without that word. */
  readonly overruledLanguageId?: string | undefined;
  /** The message also has a file that could be an interpreter, although a tag or an extension named the language. */
  readonly mayHaveInterpreter?: boolean | undefined;
  readonly preview?: Preview | undefined;
}

/** The run is the example of a language that is not saved yet, and its answer asks whether to save it. */
export interface Preview {
  readonly proposalId: string;
  readonly hasExample: boolean;
}

/** Most programs have no notes, and store none. */
export function notesColumn(notes: Notes | undefined): string | undefined {
  const json = JSON.stringify(notes ?? {});
  return json === "{}" ? undefined : json;
}
