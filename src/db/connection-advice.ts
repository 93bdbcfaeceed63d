import { codeOf, messageOf } from "../errors.js";

/** Node gives these codes when it does not know who signed a server's certificate. */
const UNKNOWN_SIGNER = /SELF_SIGNED|UNABLE_TO_(VERIFY_LEAF|GET_ISSUER)/;
const WRONG_NAME = "ERR_TLS_CERT_ALTNAME_INVALID";

export function hasUnknownSigner(error: unknown): boolean {
  return UNKNOWN_SIGNER.test(String(codeOf(error)));
}

/** Says what to do about a failed connection to PostgreSQL, as the end of a sentence. */
export function adviceFor(error: unknown): string {
  const message = messageOf(error);
  if (hasUnknownSigner(error)) {
    return (
      "give DATABASE_URL ?sslmode=verify-full&sslrootcert=<the file of the server's certificate or of its signer>, " +
      "or ?sslmode=no-verify to encrypt without checking who answers"
    );
  }
  if (codeOf(error) === WRONG_NAME)
    return "use the certificate's host name in DATABASE_URL, or ?sslmode=no-verify to encrypt without checking it";
  if (/does not support SSL/.test(message))
    return "switch on TLS in the server, or give DATABASE_URL ?sslmode=disable";
  if (/no encryption|SSL off|(SSL|TLS).* required/i.test(message))
    return "give DATABASE_URL ?sslmode=verify-full if the server needs TLS, or else check its pg_hba.conf";
  if (/password/i.test(message)) return "check the user and the password in DATABASE_URL";
  return "check DATABASE_URL";
}
