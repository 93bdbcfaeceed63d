import { findLanguage } from "../interpreters/registry.js";
import type { Definition } from "./shapes.js";

/** In the file's own words. The deadline is not among them, since its text may change while its moment stays. */
const NAMED_FIELDS = ["title", "statement", "limits", "examples", "tests", "generator", "reference"] as const;

/** A short phrase for each field that an edit changes. It quotes no test. */
export function listChanges(before: Definition, after: Definition): string[] {
  const [was, is] = [settingsOf(before), settingsOf(after)];
  return [
    ...NAMED_FIELDS.filter((name) => JSON.stringify(before[name]) !== JSON.stringify(after[name])),
    ...Object.keys(is)
      .filter((name) => was[name] !== is[name])
      .map((name) => `${name} from ${was[name]} to ${is[name]}`),
  ];
}

function settingsOf({ scoring, languages, exact, quine }: Definition): Record<string, string | boolean> {
  const names = languages.map((id) => findLanguage(id)?.name ?? id);
  return { scoring, languages: names.join(", ") || "all", exact, quine };
}
