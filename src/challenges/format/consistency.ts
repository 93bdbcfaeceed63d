import { describeBytes } from "../../interpreters/kit/text.js";
import type { Limits } from "../../settings/limits.js";
import type { Path } from "../../text/located-yaml.js";
import { charactersOf } from "../judge/source-rules.js";
import { caseLimits, ceilingsOf, MAX_HIDDEN_TESTS } from "../limits.js";
import type { Definition } from "../shapes.js";

export interface FieldProblem {
  readonly path: Path;
  readonly message: string;
}

/** Finds the fields that are valid alone, but contradict each other or exceed the operator's or server's limits. */
export function* findInconsistencies(definition: Definition, limits: Limits): Generator<FieldProblem> {
  const { quine, examples, tests, generator, reference, checker, source } = definition;
  // A checker can tell a right output without an expected one.
  const needsOutputs = reference === undefined && checker === undefined;
  if (quine) {
    const given = {
      examples: examples.length > 0,
      tests: tests.length > 0,
      generator: generator !== undefined,
      checker: checker !== undefined,
    };
    for (const [name, isGiven] of Object.entries(given))
      if (isGiven)
        yield { path: [name], message: "A quine has one test, which is to print itself. Leave this out." };
  } else if (examples.length === 0) {
    yield { path: ["examples"], message: "Players need at least one example." };
  }
  if (generator !== undefined && needsOutputs)
    yield { path: ["generator"], message: "It needs a reference solution, which makes the outputs." };
  if (generator !== undefined && tests.length + generator.count > MAX_HIDDEN_TESTS)
    yield { path: ["generator", "count"], message: `There may be ${MAX_HIDDEN_TESTS} hidden tests in all.` };
  const forbidden = charactersOf(source?.forbidden ?? "");
  if (source?.allowed !== undefined && [...charactersOf(source.allowed)].every((each) => forbidden.has(each)))
    yield { path: ["source", "forbidden"], message: "It forbids every character that is allowed." };

  const ceilings = ceilingsOf(limits);
  for (const name of ["steps", "memory", "output", "size"] as const) {
    if ((definition.limits[name] ?? 0) > ceilings[name])
      yield { path: ["limits", name], message: `The most that is allowed here is ${ceilings[name]}.` };
  }
  for (const name of ["generator", "reference", "checker"] as const) {
    if (Buffer.byteLength(definition[name]?.code ?? "") > ceilings.size)
      yield { path: [name, "code"], message: `It is larger than ${describeBytes(ceilings.size)}.` };
  }
  const { maxOutputBytes } = caseLimits(definition.limits, limits);
  for (const name of ["examples", "tests"] as const) {
    for (const [index, { output }] of definition[name].entries()) {
      const path = [name, index, "output"];
      if (output === undefined && needsOutputs)
        yield { path, message: "It is missing, and there is no reference solution to make it." };
      if (Buffer.byteLength(output ?? "") > maxOutputBytes)
        yield { path, message: `It is larger than the output limit of ${describeBytes(maxOutputBytes)}.` };
    }
  }
}
