import { UserError } from "../errors.js";
import type { Environment } from "./environment.js";

export function readSwitch(environment: Environment, name: string): boolean | undefined {
  const value = environment[name]?.toLowerCase();
  if (value === undefined) return undefined;
  if (value === "on" || value === "off") return value === "on";
  throw new UserError(`${name} must be on or off.`);
}
