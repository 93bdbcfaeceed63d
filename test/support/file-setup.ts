// Vitest runs this before every test file. Most test files share their process and its modules, so a hook at the
// top of a support module would be registered for the first file only.
import { afterAll, vi } from "vitest";
import { cleanUp } from "./cleanup.js";

afterAll(() => {
  vi.restoreAllMocks();
  return cleanUp();
});
