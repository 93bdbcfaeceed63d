import { parse } from "node:path";
import { characterStart, quote } from "../interpreters/kit/text.js";
import { MAX_NAME_LENGTH, readOwnId } from "../interpreters/own/id.js";
import { findLanguage, LANGUAGES } from "../interpreters/registry.js";
import { type Problem, problem } from "../text/problem.js";
import { wordOfName } from "./vocabulary.js";

/** A name is one word of a command, so it has no white space and nothing that Discord takes for markup. */
const NAME = /^(?!.*__)(?!.*_$)[\p{L}\p{N}][\p{L}\p{M}\p{N}_+#-]*[!?]?$/u;
/** This is longer than any real extension, and keeps a cheat sheet's last line short. */
const EXTENSION = /^\.[\p{L}\p{M}\p{N}_+#-]{1,20}$/u;

/** An own language wins as a command's first word. People write these there, or on a fence, and mean no language. */
const EVERYDAY_WORDS = new Set(
  `again as code file in it me my now please pls plz program that the this with
  ansi plain plaintext text txt`.split(/\s+/),
);

/** Says why a new language cannot have this name. `helpTopics` are the other things that `/help` takes. */
export function findNameProblem(name: string, helpTopics: readonly string[]): Problem | undefined {
  if (name.length > MAX_NAME_LENGTH) return problem(`A name may have ${MAX_NAME_LENGTH} characters at most.`);
  if (!NAME.test(name)) {
    const advice = asName(name) && ` Try ${quote(asName(name))}.`;
    return problem(
      `A name is one word of letters, digits, -, _, + and #, and ${quote(name)} is not.${advice}`,
    );
  }
  const word = wordOfName(name.normalize("NFKC"));
  const builtIn = findLanguage(word) ?? LANGUAGES.find((each) => each.name.toLowerCase() === word);
  if (builtIn !== undefined)
    return problem(`${quote(name)} names the built-in language ${builtIn.name}. Choose another name.`);
  if (EVERYDAY_WORDS.has(word))
    return problem(
      `People write ${quote(word)} beside code without meaning a language. Choose another name.`,
    );
  return helpTopics.includes(word)
    ? problem(`${quote(word)} is a topic of /help. Choose another name.`)
    : undefined;
}

/** An interpreter that is attached to a run goes by its file's name, which must not pass for a built-in language. */
export function nameOfFile(fileName: string): string {
  const { name, ext } = parse(fileName.replace(/^SPOILER_/, ""));
  return `${asName(name) || "interpreter"}${ext.toLowerCase()}`;
}

/** Whether the id is that of an interpreter that was only attached. Its name has a dot, which no server's language may. */
export function isAttached(id: string): boolean {
  return readOwnId(id)?.name.includes(".") === true;
}

/** Takes an extension with or without its dot, as in `.moo`, `moo` and `*.moo`. */
export function readExtension(text: string): string | Problem {
  const extension = text.toLowerCase().replace(/^\*?\.?/, ".");
  return EXTENSION.test(extension)
    ? extension
    : problem(`An extension is one short word such as .moo, and ${quote(text)} is not.`);
}

/** The result leaves room for an interpreter's extension. */
function asName(text: string): string {
  const joined = (text.match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}+#]*/gu) ?? []).join("-");
  return joined.slice(0, characterStart(joined, MAX_NAME_LENGTH - ".wasm".length)).replace(/-$/, "");
}
