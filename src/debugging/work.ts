import type { ThreadRequest, Work } from "../runs/work.js";

export const debugWork: Work<ThreadRequest, unknown> = {
  async advance(): Promise<void> {},
  async sweep(): Promise<void> {},
  async forgetUser(): Promise<void> {},
  async forgetServer(): Promise<void> {},
};
