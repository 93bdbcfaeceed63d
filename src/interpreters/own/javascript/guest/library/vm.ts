// The guest's `vm` is only `eval` inside QuickJS. A context is a scope, and shares the built-in objects.
import { host } from "../system/host.js";
import { Context } from "./vm-context.js";

const DEFAULT_PATH = "evalmachine.<anonymous>";

const contexts = new WeakMap<object, Context>();

function contextOf(globals: object): Context {
  const context = contexts.get(globals) ?? new Context(globals);
  contexts.set(globals, context);
  return context;
}

function runInThisContext(code: string): unknown {
  return host.evaluateScript(String(code), DEFAULT_PATH);
}

function runInContext(code: string, context: object = {}): unknown {
  return contextOf(context).run(String(code), DEFAULT_PATH);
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
    contextOf(context);
    return context;
  },
};
