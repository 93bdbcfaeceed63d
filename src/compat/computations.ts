// A judging as 0.2.0 asked for it. A thread loads this file, so it imports no database library.
import {
  type Conclusion,
  computeJudging,
  computeToEnd as computeSubject,
  type JudgingRequest,
  type Subject,
} from "../challenges/compute-judging.js";
import type { Proposal } from "../challenges/shapes.js";

/** A judging's subject was called its task, and had no `kind`. */
type Task = { readonly proposal: Proposal } | Omit<Extract<Subject, { kind: "entry" }>, "kind">;

export type CasesRequest = Omit<JudgingRequest, "subject"> & { readonly task: Task };

function subjectOf(task: Task): Subject {
  return "proposal" in task ? { ...task, kind: "proposal" } : { ...task, kind: "entry" };
}

export function computeCases(request: CasesRequest): ReturnType<typeof computeJudging> {
  return computeJudging({ ...request, subject: subjectOf(request.task) });
}

export function computeToEnd(task: Task): Conclusion {
  return computeSubject(subjectOf(task));
}
