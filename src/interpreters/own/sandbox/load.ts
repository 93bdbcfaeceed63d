import type { EngineInterpreter } from "../interpreter.js";
import type { Runner } from "../runner.js";

export async function engineRunner(_id: string, { engine }: EngineInterpreter): Promise<Runner> {
  throw new Error(`There is no ${engine} engine.`);
}
