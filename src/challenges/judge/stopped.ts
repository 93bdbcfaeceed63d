import { FAILURE_TITLES } from "../../text/describe.js";
import { MAX_JUDGING_CPU_MS } from "../limits.js";
import type { Rejection, Verdict } from "../shapes.js";

type Stopped = Extract<Verdict, { kind: "ended" }>;

export const STOP_CAUSES: Readonly<Record<Stopped["status"], string>> = {
  ...FAILURE_TITLES,
  abandoned: "It failed inside Tarpit several times",
  over_budget: `All the tests together may take ${MAX_JUDGING_CPU_MS / 1000} s of computing`,
};

export function rejectStopped({ status }: Stopped, hasChecker = false): Rejection {
  const programs = hasChecker
    ? "generator, the reference solution or the checker"
    : "generator or the reference solution";
  const reason = `The ${programs} had to be stopped. ${STOP_CAUSES[status]}.`;
  return { kind: "rejected", reason };
}
