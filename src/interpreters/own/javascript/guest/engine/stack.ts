// Makes the engine's errors read like Node's, since interpreters print them. A stack names none of the library's files.

const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/^cannot read property 'Symbol\.iterator' of (\w+)$/, "$1 is not iterable"],
  [/^cannot read property '(.*)' of (undefined|null)$/, "Cannot read properties of $2 (reading '$1')"],
  [/^cannot set property '(.*)' of (undefined|null)$/, "Cannot set properties of $2 (setting '$1')"],
  [/^(\S+) is not initialized$/, "Cannot access '$1' before initialization"],
  [/^cannot convert BigInt to number$/, "Cannot mix BigInt and other types, use explicit conversions"],
  [/^BigInt division by zero$/, "Division by zero"],
  [/^BigInt is too large$/, "Maximum BigInt size exceeded"],
  [/^invalid (array|string) length$/, "Invalid $1 length"],
];

/** The engine's own errors have these prototypes. A program's subclasses keep their words. */
const ENGINE_ERRORS: readonly unknown[] = [
  TypeError.prototype,
  RangeError.prototype,
  ReferenceError.prototype,
];

function describeCall(site: NodeJS.CallSite): string {
  const file = site.getFileName();
  if (!file || file.startsWith("node:")) return "";
  const place = `${file === "<input>" ? "eval" : file}:${site.getLineNumber()}:${site.getColumnNumber()}`;
  const name = site.getFunctionName();
  return !name || name.startsWith("<") ? `\n    at ${place}` : `\n    at ${name} (${place})`;
}

export function headingOf(error: object): string {
  return Error.prototype.toString.call(error);
}

/** Interpreters throw to return from a function, so a stack is only put into words when something reads it. */
class Trace {
  private text: string | undefined;

  constructor(private readonly sites: NodeJS.CallSite[]) {}

  textFor(error: object): string {
    this.text ??= headingOf(error) + this.sites.map(describeCall).join("");
    return this.text;
  }
}

function prepareStackTrace(error: Error | undefined, sites: NodeJS.CallSite[]): Trace | undefined {
  if (typeof error !== "object" || error === null) return undefined;
  if (ENGINE_ERRORS.includes(Object.getPrototypeOf(error))) {
    const rewording = REWORDINGS.find(([pattern]) => pattern.test(error.message));
    if (rewording) error.message = error.message.replace(...rewording);
  }
  return new Trace(sites);
}

export function imitateStacks(): void {
  const { get, set } = Object.getOwnPropertyDescriptor(Error.prototype, "stack") ?? {};
  Object.defineProperty(Error.prototype, "stack", {
    get(this: Error): unknown {
      const stack: unknown = get?.call(this);
      // The engine has no room to prepare a trace when its stack is full.
      return stack instanceof Trace ? stack.textFor(this) : stack === null ? headingOf(this) : stack;
    },
    set,
  });

  const { captureStackTrace } = Error;
  Error.captureStackTrace = function capture(target: { stack?: unknown }, above?: object): void {
    Reflect.apply(captureStackTrace, Error, [target, above ?? capture]);
    if (target.stack instanceof Trace) target.stack = target.stack.textFor(target);
  };
  Error.prepareStackTrace = prepareStackTrace;
}
