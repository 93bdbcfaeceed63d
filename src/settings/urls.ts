import { UserError } from "../errors.js";
import type { Environment } from "./environment.js";

/**
 * A #, / or ? ends a URL's host, so one in a password leaves an @ after that end. Such a URL can still be valid, with
 * the user's name as its host. An @ in the value of a parameter, as in `?user=me@example`, is no mistake.
 */
const BARE_PASSWORD = /^\w+:\/\/(.*#.*@|[^/?@]*:[^?]*[/?][^?=]*@)/;
/** This also matches what is left in `.env`, where a # starts a comment and so cuts off the @ and the host. */
const HAS_PASSWORD = /^\w+:\/\/[^/@]*:([^@]*$|[^@]*[/?].*@)/;

/** A URL may hold a secret, so an error never repeats the value. */
export function readUrl(
  environment: Environment,
  name: string,
  schemes: readonly string[],
): string | undefined {
  const text = environment[name];
  if (text === undefined) return undefined;
  const hasScheme = schemes.some((scheme) => text.startsWith(`${scheme}://`));
  // A PostgreSQL URL may leave out its host and name a socket instead, which URL does not allow.
  const isUrl = URL.canParse(text) || URL.canParse(text.replace("@/", "@socket/"));
  if (hasScheme && (BARE_PASSWORD.test(text) || (!isUrl && HAS_PASSWORD.test(text)))) {
    throw new UserError(
      `${name} seems to have a password with a special character, so write # as %23, / as %2F, ? as %3F and % as %25.`,
    );
  }
  if (hasScheme && isUrl) return text;
  throw new UserError(`${name} must be a valid URL that starts with ${schemes.join(":// or ")}://.`);
}
