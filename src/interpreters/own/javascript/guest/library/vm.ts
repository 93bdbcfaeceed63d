// The guest's `vm` is only `eval` inside QuickJS. A context is a scope, and shares the built-in objects.
import { host } from "../system/host.js";

const DEFAULT_PATH = "evalmachine.<anonymous>";
/** The code comes in as `arguments[1]`, so the context must not hide that name or `eval`. */
const SCOPED_EVAL = "(function () { with (arguments[0]) return eval(arguments[1]); })";

const contexts = new WeakSet<object>();

function runInThisContext(code: string): unknown {
  return host.evaluateScript(String(code), DEFAULT_PATH);
}

function runInContext(code: string, context: object = {}): unknown {
  const scope = new Proxy(context, {
    has: (target, name) => name in target || (name !== "arguments" && !(name in globalThis)),
  });
  const evaluate = host.evaluateScript(SCOPED_EVAL, DEFAULT_PATH) as (scope: object, code: string) => unknown;
  return evaluate.call(context, scope, code);
}

class Script {
  constructor(private readonly code: string) {}

  runInThisContext(): unknown {
    return runInThisContext(this.code);
  }

  runInContext(context?: object): unknown {
    return runInContext(this.code, context);
  }

  runInNewContext(context?: object): unknown {
    return runInContext(this.code, context);
  }
}

export const vm: object = {
  Script,
  runInThisContext,
  runInContext,
  runInNewContext: runInContext,
  isContext: (context: object): boolean => contexts.has(context),
  createContext(context: object = {}): object {
    contexts.add(context);
    return context;
  },
};
