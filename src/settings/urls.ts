import { UserError } from "../errors.js";
import type { Environment } from "./environment.js";

/** A URL may hold a secret, so an error never repeats the value. */
export function readUrl(
  environment: Environment,
  name: string,
  schemes: readonly string[],
): string | undefined {
  const text = environment[name];
  if (text === undefined) return undefined;
  // A PostgreSQL URL may leave out its host and name a socket instead, which URL does not allow.
  const isUrl = URL.canParse(text) || URL.canParse(text.replace("@/", "@socket/"));
  if (isUrl && schemes.some((scheme) => text.startsWith(`${scheme}://`))) return text;
  throw new UserError(`${name} must be a valid URL that starts with ${schemes.join(":// or ")}://.`);
}
