import { messageOf } from "../../errors.js";

/** A check's result. After `warn` Tarpit runs but lacks something, and after `fail` something is broken. */
export interface Finding {
  readonly status: "ok" | "warn" | "fail" | "skip";
  /** Unless the status is `ok`, this says what is wrong and then how to fix it. */
  readonly text: string;
}

/** A check that throws has failed, and the error's message is its finding. */
export type Check = () => Promise<Finding>;

export const ok = (text: string): Finding => ({ status: "ok", text });
export const warn = (text: string): Finding => ({ status: "warn", text });
export const fail = (text: string): Finding => ({ status: "fail", text });
export const skip = (text: string): Finding => ({ status: "skip", text });

export function findingOf(check: Check): Promise<Finding> {
  return check().catch((error: unknown) => fail(messageOf(error)));
}
