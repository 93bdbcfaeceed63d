// The fields of a file that a person wrote. `located-yaml.ts` gives every value as text.
import { z } from "zod";
import { didYouMean } from "../interpreters/kit/hints.js";
import { quote } from "../interpreters/kit/text.js";
import type { FileProblem } from "./located-yaml.js";

export function expecting(what: string): { error: (issue: { input?: unknown }) => string } {
  return { error: ({ input }) => (input === undefined ? "It is missing." : `It must be ${what}.`) };
}

export const text = z.string(expecting("text. Put it in quotes if it starts with [ or {"));
export const word = text.trim().toLowerCase();
export const flag = word.pipe(z.stringbool({ error: "It must be true or false." })).default(false);

export function fields<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const names = Object.keys(shape);
  return z.strictObject(shape, {
    error(issue): string {
      if (issue.code !== "unrecognized_keys") return `It must have fields: ${names.join(", ")}.`;
      const advice = didYouMean(issue.keys[0] ?? "", names) ?? `The fields are ${names.join(", ")}.`;
      return `There is no such field. ${advice}`;
    },
  });
}

/** Gives the field that an issue is about. Zod reports an unknown field at the object that holds it. */
export function pathOfIssue(issue: z.core.$ZodIssue): PropertyKey[] {
  return issue.code === "unrecognized_keys" ? [...issue.path, ...issue.keys.slice(0, 1)] : issue.path;
}

/** Writes a path as `tests[2].output`, counting from 1 as people do. */
export function describePath(path: readonly PropertyKey[]): string {
  const parts = path.map((key) =>
    typeof key === "number"
      ? `[${key + 1}]`
      : `.${/^\w{1,30}$/.test(String(key)) ? String(key) : quote(String(key))}`,
  );
  return parts.join("").replace(/^\./, "");
}

export function describeInFile({ line, path, message }: FileProblem): string {
  const field = path.length === 0 ? "" : `, ${describePath(path)}`;
  return `Line ${line}${field}: ${message}`;
}
