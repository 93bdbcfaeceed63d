import { expect, test } from "vitest";
import { readUrl } from "../../src/settings/urls.js";

const read = (text) => readUrl({ URL: text }, "URL", ["postgres", "redis"]);

test.each([
  "postgres://me:secret#word@host/db",
  "postgres://me:secret/word@host:5432/db",
  "postgres://me:secret?word@host/db",
  "postgres://me:secret?a=b@host/db",
  "redis://:secret/word@host",
  // These are valid URLs, but of the wrong host.
  "postgres://me:123#secret@host/db",
  "postgres://me:123/secret@host/db",
  "postgres://me:/secret@host/db",
  "postgres://me:a@secret#word@host/db",
  "postgres://me:a@secret/word@host/db",
  // This is what `.env` leaves of the first one.
  "postgres://me:secret",
])("%s is told how to escape its password, which is not repeated", (text) => {
  expect(() => read(text)).toThrow(/^URL seems to have a password .* # as %23, \/ as %2F/);
  expect(() => read(text)).not.toThrow(/secret/);
});

test.each([
  "postgres://me:secret%23%2F@host:5432/db",
  "postgres://me:p@ss@host/db",
  "postgres://me@cloud:secret@host:5432/db?sslmode=verify-full",
  "postgres://host:5432/db?user=me@example",
  "postgres://me:secret@/db?host=/run/postgresql",
  "postgres://[::1]:5432/db",
  "redis://host:6379",
])("%s is taken as it is", (text) => {
  expect(read(text)).toBe(text);
});
