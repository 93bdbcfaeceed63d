import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

/** The timeouts only end a hung test. No test asserts how fast something is. */
const TIMEOUT_MS = 120_000;
const INSTALL_TIMEOUT_MS = 600_000;
const LONG_CHAOS_TIMEOUT_MS = 3_600_000;
/** An end-to-end file spends about half of its time waiting for a timer, so a core can serve two files. */
const FILES_PER_CORE = 2;
/** Each such file holds a database, a bot and a worker in memory, and the longest file sets the time anyway. */
const MAX_FILES_AT_ONCE = 8;

const END_TO_END_SUITES = "test/{cli,e2e}/**/*.test.ts";
const SERVICE_SUITES = "test/services/**/*.test.ts";
/** These take longer than all the other unit tests together. */
const PROPERTY_SUITES = "test/{interpreters/pause-and-restore,interpreters/tiers,debugger/moves}.test.ts";
const LONG_CHAOS_SUITE = "test/chaos/long.test.ts";
const INSTALL_SUITE = "test/install.test.ts";
const GLOBAL_SETUP = "test/support/global-setup.ts";

/**
 * With `--mode built`, a test that imports `src/` gets the built file. Node loads those itself, while Vitest's own
 * loader makes every use of an import a call, which slows the interpreters down.
 */
const SOURCE_TO_BUILD = {
  find: /^(\.\.\/)+src\//,
  replacement: fileURLToPath(new URL("dist/internal/", import.meta.url)),
};

export default defineConfig(({ mode }) => ({
  test: {
    server: { deps: { external: [/\/dist\//] } },
    maxWorkers: Math.min(FILES_PER_CORE * availableParallelism(), MAX_FILES_AT_ONCE),
    testTimeout: TIMEOUT_MS,
    hookTimeout: TIMEOUT_MS,
    // Loading the source again in a new process would take longer than most files take to run.
    isolate: false,
    setupFiles: "test/support/file-setup.ts",
    coverage: {
      include: ["src/**/*.ts"],
      exclude: ["src/playground/page/**"],
      reporter: ["text-summary", "html"],
    },
    // Vitest starts the suites in the order of their names, so the short unit files fill the gaps at the end.
    projects: [
      { name: "e2e", include: [END_TO_END_SUITES], globalSetup: GLOBAL_SETUP },
      { name: "properties", include: [PROPERTY_SUITES] },
      { name: "services", include: [SERVICE_SUITES], globalSetup: GLOBAL_SETUP },
      {
        name: "unit",
        include: ["test/**/*.test.ts"],
        exclude: [END_TO_END_SUITES, PROPERTY_SUITES, SERVICE_SUITES, LONG_CHAOS_SUITE, INSTALL_SUITE],
      },
      { name: "chaos", include: [LONG_CHAOS_SUITE], testTimeout: LONG_CHAOS_TIMEOUT_MS },
      { name: "install", include: [INSTALL_SUITE], testTimeout: INSTALL_TIMEOUT_MS },
    ].map((test) => ({ extends: true, test: { ...test, alias: mode === "built" ? [SOURCE_TO_BUILD] : [] } })),
  },
}));
