// Vitest runs this before every test file. Most test files share their process and its modules, so a hook at the
// top of a support module would be registered for the first file only.
import { afterAll, vi } from "vitest";
import { LANGUAGES } from "../../src/interpreters/registry.js";
import { cleanUp } from "./cleanup.js";

// Tests load programs directly, without the wait for a machine that a thread or a command makes.
await Promise.all(LANGUAGES.map((language) => language.importMachine()));

afterAll(() => {
  vi.restoreAllMocks();
  return cleanUp();
});
