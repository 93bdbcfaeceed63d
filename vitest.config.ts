import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** The timeouts only end a hung test. No test asserts how fast something is. */
const TIMEOUT_MS = 120_000;
const INSTALL_TIMEOUT_MS = 600_000;
const LONG_CHAOS_TIMEOUT_MS = 3_600_000;
/** An end-to-end file spends about half of its time waiting for a timer, so a core can serve two files. */
const FILES_PER_CORE = 2;
/** Each such file holds a database, a bot and a worker in memory, and the longest file sets the time anyway. */
const MAX_FILES_AT_ONCE = 8;

const PROCESS_SUITES = "test/{cli,e2e,services}/**/*.test.ts";
const LONG_CHAOS_SUITE = "test/chaos/long.test.ts";
const INSTALL_SUITE = "test/install.test.ts";

export default defineConfig({
  test: {
    maxWorkers: Math.min(FILES_PER_CORE * availableParallelism(), MAX_FILES_AT_ONCE),
    testTimeout: TIMEOUT_MS,
    hookTimeout: TIMEOUT_MS,
    setupFiles: "test/support/file-setup.ts",
    coverage: {
      include: ["src/**/*.ts"],
      exclude: ["src/playground/page/**"],
      reporter: ["text-summary", "html"],
    },
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: [PROCESS_SUITES, INSTALL_SUITE, LONG_CHAOS_SUITE],
          // Most of these files take less time to run than a new process takes to load the source.
          isolate: false,
        },
      },
      {
        extends: true,
        test: { name: "services", include: [PROCESS_SUITES], globalSetup: "test/support/global-setup.ts" },
      },
      {
        extends: true,
        test: { name: "chaos", include: [LONG_CHAOS_SUITE], testTimeout: LONG_CHAOS_TIMEOUT_MS },
      },
      { extends: true, test: { name: "install", include: [INSTALL_SUITE], testTimeout: INSTALL_TIMEOUT_MS } },
    ],
  },
});
