// A context of the guest's `vm` is a scope around an `eval`, which keeps what one script declares for the next.
import { host } from "../system/host.js";

type Accessors = [get: () => unknown, set: (value: unknown) => void];
/** Evaluates an expression at the top level of a script. */
type Peek = (expression: string) => unknown;

/**
 * A name is looked for among the script's own bindings, then in the context, then among what `eval` has hoisted into
 * the inner function, and last in the outer object. The context must not hide `arguments` or `eval`.
 */
const SCOPED_EVAL =
  "(function () { with (arguments[0]) return function () { with (arguments[0]) return eval(arguments[1]); }; })";
/** This goes before a script, on its first line. */
const ANNOUNCE = "void arguments[2](function () { return eval(arguments[0]); });";
const STRICT = /^(?:\s|\/\/[^\n]*\n|\/\*(?:(?!\*\/).)*\*\/)*(["'])use strict\1/s;
const WORDS = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;
const UNDECLARED = Symbol();

export class Context {
  /** Later scripts see what `let`, `const` and `class` declare, but the context's object does not get it. */
  private readonly lexicals: object = Object.create(null);
  private readonly outer: Record<string, unknown> = Object.create(null);
  private readonly scope: object;
  /** While a name is probed, the context lets its look-up pass, and notes that it came this far. */
  private probe: { readonly name: string; hasPassed: boolean } | undefined;

  constructor(private readonly globals: object) {
    const holderOf = (name: string | symbol): object => (name in this.lexicals ? this.lexicals : globals);
    this.scope = new Proxy(globals, {
      has: (_, name) => {
        if (name !== this.probe?.name)
          return name in holderOf(name) || (name !== "arguments" && !(name in globalThis));
        this.probe.hasPassed = true;
        return false;
      },
      get: (_, name) => Reflect.get(holderOf(name), name),
      set: (_, name, value) => Reflect.set(holderOf(name), name, value),
    });
  }

  run(code: string, path: string): unknown {
    const enter = host.evaluateScript(SCOPED_EVAL, path) as (outer: object) => () => unknown;
    const script = (STRICT.test(code) ? '"use strict";' : "") + ANNOUNCE + code.replace(/^#!/, "//");
    // The engine cannot list a script's declarations, so each word of the script is tried.
    const keepAll = (peek: Peek): void => {
      for (const word of new Set(code.match(WORDS)))
        if (word !== "arguments" && word !== "eval") this.keep(word, peek);
    };
    return Reflect.apply(enter(this.outer), this.globals, [this.scope, script, keepAll]);
  }

  private keep(name: string, peek: Peek): void {
    const accessors = accessorsOf(name, peek);
    if (accessors === undefined) return;
    const [get, set] = accessors;
    const binding = { get, set, configurable: true, enumerable: true };
    const probe = { name, hasPassed: false };
    [this.probe, this.outer[name]] = [probe, UNDECLARED];
    try {
      const value = get();
      // Strict code keeps even its variables and functions to itself.
      if (!probe.hasPassed) Object.defineProperty(this.globals, name, binding);
      else if (typeof value === "function") Reflect.set(this.globals, name, value);
    } catch {
      // The script has not begun, so its lexical bindings cannot be read yet.
      Object.defineProperty(this.lexicals, name, binding);
    }
    this.probe = undefined;
    delete this.outer[name];
  }
}

/** A reserved word has none. */
function accessorsOf(name: string, peek: Peek): Accessors | undefined {
  try {
    return peek(`[() => ${name}, function () { ${name} = arguments[0]; }]`) as Accessors;
  } catch {
    return undefined;
  }
}
