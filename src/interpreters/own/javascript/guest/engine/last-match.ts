// QuickJS has no RegExp.$1. Keeping the last match slows every regular expression, so it starts only when needed.

const USES_LAST_MATCH = /\bRegExp(?:\.(?:\$\d|lastMatch|lastParen|leftContext|rightContext|input)|\[["']\$)/;
const MAX_GROUP = 9;

let isKept = false;

export function keepLastMatchFor(source: string): void {
  if (isKept || !source.includes("RegExp") || !USES_LAST_MATCH.test(source)) return;
  isKept = true;
  const { exec } = RegExp.prototype;
  let last: RegExpExecArray | undefined;
  RegExp.prototype.exec = function execAndKeep(text: string): RegExpExecArray | null {
    const match = exec.call(this, text);
    last = match ?? last;
    return match;
  };

  function define(names: string[], read: (match: RegExpExecArray) => string | undefined): void {
    for (const name of names) Object.defineProperty(RegExp, name, { get: () => (last && read(last)) ?? "" });
  }
  for (let group = 1; group <= MAX_GROUP; group++) define([`$${group}`], (match) => match[group]);
  define(["input", "$_"], (match) => match.input);
  define(["lastMatch", "$&"], (match) => match[0]);
  define(["lastParen", "$+"], (match) => match.slice(1).at(-1));
  define(["leftContext", "$`"], (match) => match.input.slice(0, match.index));
  define(["rightContext", "$'"], (match) => match.input.slice(match.index + match[0].length));
}
