import { defineConfig } from "vitest/config";

/** Only there to end a hung test: no test asserts how fast something is. */
const TIMEOUT_MS = 120_000;
const INSTALL_TIMEOUT_MS = 600_000;
const PROCESS_SUITES = "test/{e2e,services}/**/*.test.ts";
const LONG_CHAOS_TIMEOUT_MS = 3_600_000;
const LONG_CHAOS_SUITE = "test/chaos/long.test.ts";
const INSTALL_SUITE = "test/install.test.ts";

export default defineConfig({
  test: {
    // Each end-to-end file starts a database, a bot and a worker.
    maxWorkers: 2,
    testTimeout: TIMEOUT_MS,
    hookTimeout: TIMEOUT_MS,
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: [PROCESS_SUITES, INSTALL_SUITE, LONG_CHAOS_SUITE],
        },
      },
      {
        extends: true,
        test: { name: "services", include: [PROCESS_SUITES], globalSetup: "test/support/optional-tools.ts" },
      },
      {
        extends: true,
        test: { name: "chaos", include: [LONG_CHAOS_SUITE], testTimeout: LONG_CHAOS_TIMEOUT_MS },
      },
      { test: { name: "install", include: [INSTALL_SUITE], testTimeout: INSTALL_TIMEOUT_MS } },
    ],
  },
});
