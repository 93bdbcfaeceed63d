/** Reports a mistake in a setting, an argument or a file. Its message says what to fix, and nothing else is shown. */
export class UserError extends Error {}

/** This code tells a mistake in the command from a program that failed, which exits with 1. */
export const USER_ERROR_EXIT_CODE = 2;

export function messageOf(error: unknown): string {
  // Node reports a failed connection to a name with several addresses as a list with no message.
  if (error instanceof AggregateError) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** Gives the `code` that Node, pg and discord.js put on their errors. */
export function codeOf(error: unknown): unknown {
  return typeof error === "object" && error !== null && "code" in error ? error.code : undefined;
}

export function unusableDataDir(cause: unknown): UserError {
  return new UserError(
    `Cannot use the data folder (${messageOf(cause)}), so set TARPIT_DATA_DIR to one you own.`,
  );
}
