// The checks are Node's. A message that the program did not supply is simpler than Node's, which draws a diff.
import { inspect } from "./inspect.js";
import { isDeeplyEqual, isLooselyEqual } from "./types.js";

interface Details {
  readonly message?: string;
  readonly actual?: unknown;
  readonly expected?: unknown;
  readonly operator?: string;
}

type Comparison = (actual: unknown, expected: unknown, message?: unknown) => void;

class AssertionError extends Error {
  constructor({ message, actual, expected, operator }: Details) {
    super(message);
    Object.assign(this, { code: "ERR_ASSERTION", actual, expected, operator });
  }

  static {
    AssertionError.prototype.name = "AssertionError";
  }
}

function refuse(message: unknown, details: Details): never {
  if (message instanceof Error) throw message;
  throw new AssertionError(message === undefined ? details : { ...details, message: String(message) });
}

function comparison(operator: string, holds: (actual: unknown, expected: unknown) => boolean): Comparison {
  return (actual, expected, message) => {
    if (holds(actual, expected)) return;
    const [left, right] = [inspect(actual), inspect(expected)];
    const words =
      operator === "strictEqual"
        ? `Expected values to be strictly equal:\n\n${left} !== ${right}\n`
        : `${left} ${operator} ${right}`;
    refuse(message, { message: words, actual, expected, operator });
  };
}

function ok(actual: unknown, message?: unknown): void {
  if (actual) return;
  refuse(message, {
    message: "The expression evaluated to a falsy value",
    actual,
    expected: true,
    operator: "==",
  });
}

function isExpected(error: unknown, expected: unknown): boolean {
  if (expected instanceof RegExp) return expected.test(String(error));
  if (typeof expected === "function") {
    if (expected.prototype && error instanceof expected) return true;
    return expected !== Error && !(expected.prototype instanceof Error) && expected(error) === true;
  }
  if (typeof expected !== "object" || expected === null) return true;
  return [...Object.keys(expected), ...(expected instanceof Error ? ["name", "message"] : [])].every(
    (key) => {
      const [actual, wanted] = [Reflect.get(Object(error), key), Reflect.get(expected, key)];
      return wanted instanceof RegExp ? wanted.test(actual) : isDeeplyEqual(actual, wanted, true);
    },
  );
}

const strictChecks = {
  equal: comparison("strictEqual", Object.is),
  notEqual: comparison("notStrictEqual", (left, right) => !Object.is(left, right)),
  deepEqual: comparison("deepStrictEqual", (left, right) => isDeeplyEqual(left, right, true)),
  notDeepEqual: comparison("notDeepStrictEqual", (left, right) => !isDeeplyEqual(left, right, true)),
};

const checks = {
  AssertionError,
  ok,
  equal: comparison("==", isLooselyEqual),
  notEqual: comparison("!=", (left, right) => !isLooselyEqual(left, right)),
  deepEqual: comparison("deepEqual", (left, right) => isDeeplyEqual(left, right, false)),
  notDeepEqual: comparison("notDeepEqual", (left, right) => !isDeeplyEqual(left, right, false)),
  strictEqual: strictChecks.equal,
  notStrictEqual: strictChecks.notEqual,
  deepStrictEqual: strictChecks.deepEqual,
  notDeepStrictEqual: strictChecks.notDeepEqual,
  match: comparison("match", isExpected),
  doesNotMatch: comparison("doesNotMatch", (text, pattern) => !isExpected(text, pattern)),
  fail: (message?: unknown): never => refuse(message, { message: "Failed", operator: "fail" }),
  ifError(error: unknown): void {
    if (error !== undefined && error !== null) throw error;
  },
  throws(action: () => unknown, expected?: unknown, message?: unknown): void {
    try {
      action();
    } catch (error) {
      if (isExpected(error, expected)) return;
      throw error;
    }
    refuse(message, { message: "Missing expected exception.", operator: "throws" });
  },
  async rejects(action: unknown, expected?: unknown, message?: unknown): Promise<void> {
    try {
      await (typeof action === "function" ? action() : action);
    } catch (error) {
      if (isExpected(error, expected)) return;
      throw error;
    }
    refuse(message, { message: "Missing expected rejection.", operator: "rejects" });
  },
  doesNotThrow(action: () => unknown): void {
    action();
  },
  async doesNotReject(action: unknown): Promise<void> {
    await (typeof action === "function" ? action() : action);
  },
};

export const strict: object = Object.assign(ok.bind(undefined), checks, strictChecks);
export const assert: object = Object.assign(ok, checks, { strict });
Object.assign(strict, { strict });
