// The `events` package, with what Node has added since it was written.
import EventEmitter from "events";

/** Listens from the moment that it is called, and ends after one of the `close` events. */
export function on(
  emitter: EventEmitter,
  event: string,
  { close = [] }: { close?: string[] } = {},
): AsyncGenerator<unknown[]> {
  const heard: unknown[][] = [];
  let isClosed = false;
  let failure: { error: unknown } | undefined;
  let wake: (() => void) | undefined;

  const listeners = new Map<string, (...values: unknown[]) => void>();
  function listen(name: string, record: (values: unknown[]) => void): void {
    function listener(...values: unknown[]): void {
      record(values);
      wake?.();
    }
    listeners.set(name, listener);
    emitter.on(name, listener);
  }
  listen(event, (values) => heard.push(values));
  listen("error", ([error]) => {
    failure = { error };
  });
  for (const name of close) {
    listen(name, () => {
      isClosed = true;
    });
  }

  async function* iterate(): AsyncGenerator<unknown[]> {
    try {
      for (;;) {
        while (heard.length > 0) yield* heard.splice(0);
        if (failure) throw failure.error;
        if (isClosed) return;
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
    } finally {
      for (const [name, listener] of listeners) emitter.off(name, listener);
    }
  }
  return iterate();
}

export const events: object = Object.assign(EventEmitter, {
  on,
  getEventListeners: (emitter: EventEmitter, event: string): unknown[] => emitter.listeners(event),
  setMaxListeners(count: number, ...emitters: EventEmitter[]): void {
    if (emitters.length === 0) EventEmitter.defaultMaxListeners = count;
    for (const emitter of emitters) emitter.setMaxListeners(count);
  },
});
