import type { Engine } from "../id.js";
import type { EngineDriver } from "./engine.js";

/** An engine is imported when it is first used. */
export const DRIVERS: Readonly<Record<Engine, () => Promise<{ readonly driver: EngineDriver }>>> = {
  python: () => import("../python/engine.js"),
  javascript: () => import("../javascript/engine.js"),
  wasi: () => import("../wasi/engine.js"),
};
