// Stand-ins for readline-sync and prompt-sync. The real ones open the terminal, or start a shell to read it.
import { stdout } from "../library/stdio.js";
import { takeLine } from "../system/input.js";

interface Options {
  readonly prompt?: unknown;
  readonly defaultInput?: string;
  readonly keepWhitespace?: boolean;
  readonly limit?: unknown;
  readonly limitMessage?: string;
  readonly guide?: boolean;
  readonly cancel?: unknown;
}

const SELECTION_KEYS = "123456789abcdefghijklmnopqrstuvwxyz";

let defaults: Options = { prompt: "> " };
/** A reply is a line, so a program that reads single keys gets them from here. */
let keys: string[] = [];

function ask(query: unknown): string | undefined {
  stdout.write(String(query ?? ""));
  return takeLine();
}

function isWithin(limit: unknown, answer: string): boolean {
  const allowed = [limit ?? []].flat();
  const allows = (each: unknown): boolean => {
    if (typeof each === "function") return each(answer);
    return each instanceof RegExp ? each.test(answer) : String(each).toLowerCase() === answer.toLowerCase();
  };
  return allowed.length === 0 || allowed.some(allows);
}

function inputEnded(): Error {
  return new Error("The input ended while readline-sync was waiting for an answer.");
}

function question(query?: unknown, options?: Options): string {
  const { defaultInput = "", keepWhitespace, limit, limitMessage } = { ...defaults, ...options };
  for (;;) {
    const line = ask(query);
    const answer = (keepWhitespace ? line : line?.trim()) || defaultInput;
    if (isWithin(limit, answer)) return answer;
    if (line === undefined) throw inputEnded();
    stdout.write(`${limitMessage ?? "Input another, please."}\n`);
  }
}

function questionFor(parse: (text: string) => number): (query?: unknown, options?: Options) => number {
  const limit = (answer: string): boolean => !Number.isNaN(parse(answer));
  return (query, options) =>
    parse(question(query, { limitMessage: "Input valid number, please.", ...options, limit }));
}

/** Writes out a range such as `$<1-5>`. */
function spellOut(limit: unknown): string {
  return [limit ?? []]
    .flat()
    .join("")
    .replace(/\$<(.)-(.)>/g, (_, from: string, to: string) => {
      const [first, last] = [from.charCodeAt(0), to.charCodeAt(0)];
      return String.fromCharCode(...Array.from({ length: last - first + 1 }, (_, index) => first + index));
    });
}

function keyIn(query?: unknown, options?: Options): string {
  const allowed = options?.limit instanceof RegExp ? options.limit : [...spellOut(options?.limit)];
  stdout.write(String(query ?? ""));
  for (;;) {
    if (keys.length === 0) {
      const line = takeLine();
      if (line === undefined && !isWithin(allowed, "")) throw inputEnded();
      keys = [...(line ?? "")].reverse();
    }
    const key = keys.pop() ?? "";
    if (isWithin(allowed, key)) return key;
  }
}

function guided(query: unknown, guide: string, options: Options | undefined): string {
  return options?.guide === false
    ? String(query)
    : `${String(query).trimEnd().replace(/:$/, "")} [${guide}]: `;
}

function keyInYN(query: unknown = "Are you sure? ", options?: Options): boolean | string {
  const key = keyIn(guided(query, "y/n", options), options).toLowerCase();
  keys = [];
  return key === "y" || (key === "n" ? false : "");
}

function keyInSelect(items: unknown[], query: unknown = "Choose one from list: ", options?: Options): number {
  const choices = [...SELECTION_KEYS.slice(0, items.length)];
  const lines = items.map((item, index) => `[${choices[index]}] ${item}\n`);
  if (options?.cancel !== false) {
    choices.push("0");
    lines.push(`[0] ${typeof options?.cancel === "string" ? options.cancel : "CANCEL"}\n`);
  }
  const key = keyIn(`\n${lines.join("")}\n${guided(query, choices.join(", "), options)}`, { limit: choices });
  return SELECTION_KEYS.indexOf(key.toLowerCase());
}

function prompt(options?: Options): string {
  return question(options?.prompt ?? defaults.prompt, options);
}

function setDefaultOptions(options?: Options): Options {
  defaults = { ...defaults, ...options };
  return defaults;
}

export const readlineSync: object = {
  question,
  questionInt: questionFor((text) => Number.parseInt(text, 10)),
  questionFloat: questionFor(Number.parseFloat),
  prompt,
  promptLoop(isDone: (answer: string) => unknown, options?: Options): void {
    while (!isDone(prompt(options)));
  },
  keyIn,
  keyInYN,
  keyInYNStrict: (query?: unknown, options?: Options): unknown => keyInYN(query, { ...options, limit: "yn" }),
  keyInPause(query: unknown = "Continue..."): void {
    ask(`${query} (Hit any key)`);
  },
  keyInSelect,
  setDefaultOptions,
  setPrompt: (text: unknown): Options => setDefaultOptions({ prompt: text }),
  setEncoding: (): Options => defaults,
};

type Question = string | { readonly ask?: string; readonly value?: string };

/** Like the real one, the prompt gives `null` when there is no answer to be had. */
export function promptSync(): object {
  function prompt(query?: Question, value?: unknown): unknown {
    const [text, fallback] = typeof query === "object" ? [query?.ask, query?.value] : [query, value];
    const line = ask(text);
    return line === undefined ? null : line || (typeof fallback === "string" ? fallback : "");
  }
  return Object.assign(prompt, { hide: prompt });
}
