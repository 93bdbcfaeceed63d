import { uptimeMs } from "../system/world.js";
import { format, inspect } from "./inspect.js";
import { stderr, stdout } from "./stdio.js";
import { drawTable } from "./table.js";

interface Sink {
  write(text: string): unknown;
}

function formatDuration(durationMs: number): string {
  return durationMs < 1000 ? `${Number(durationMs.toFixed(3))}ms` : `${(durationMs / 1000).toFixed(3)}s`;
}

/** Programs pass these functions around, so none of them uses `this`. */
function createConsole(output: Sink, errors: Sink): object {
  const counts = new Map<string, number>();
  const startsMs = new Map<string, number>();
  let indent = "";

  function say(sink: Sink, text: string): void {
    sink.write(indent === "" ? `${text}\n` : `${indent}${text.replaceAll("\n", `\n${indent}`)}\n`);
  }

  const log = (...values: unknown[]): void => say(output, format(...values));
  const error = (...values: unknown[]): void => say(errors, format(...values));

  function group(...values: unknown[]): void {
    if (values.length > 0) log(...values);
    indent += "  ";
  }

  function timeLog(label = "default", ...values: unknown[]): void {
    const startMs = startsMs.get(label);
    if (startMs === undefined) error(`Warning: No such label '${label}'`);
    else log("%s: %s", label, formatDuration(uptimeMs() - startMs), ...values);
  }

  return {
    log,
    info: log,
    debug: log,
    dirxml: log,
    error,
    warn: error,
    group,
    groupCollapsed: group,
    timeLog,
    groupEnd(): void {
      indent = indent.slice(2);
    },
    clear(): void {
      // Node clears only a terminal.
    },
    dir(value: unknown, options?: object): void {
      say(output, inspect(value, { customInspect: false, ...options }));
    },
    table(rows: unknown, columns?: string[]): void {
      log(typeof rows === "object" && rows !== null ? drawTable(rows, columns) : rows);
    },
    trace(...values: unknown[]): void {
      const trace = { name: "Trace", message: format(...values), stack: "" };
      Error.captureStackTrace(trace);
      error(trace.stack);
    },
    assert(isTrue: unknown, ...values: unknown[]): void {
      if (!isTrue) error(values.length === 0 ? "Assertion failed" : `Assertion failed: ${format(...values)}`);
    },
    count(label = "default"): void {
      counts.set(label, (counts.get(label) ?? 0) + 1);
      log(`${label}: ${counts.get(label)}`);
    },
    countReset(label = "default"): void {
      counts.delete(label);
    },
    time(label = "default"): void {
      startsMs.set(label, uptimeMs());
    },
    timeEnd(label = "default"): void {
      timeLog(label);
      startsMs.delete(label);
    },
  };
}

function Console(sinks: Sink | { stdout: Sink; stderr?: Sink }, errors?: Sink): object {
  if ("write" in sinks) return createConsole(sinks, errors ?? sinks);
  return createConsole(sinks.stdout, sinks.stderr ?? sinks.stdout);
}

export const console: object = { ...createConsole(stdout, stderr), Console };
