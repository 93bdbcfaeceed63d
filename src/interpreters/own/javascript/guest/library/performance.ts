import { uptimeMs, VirtualDate } from "../system/world.js";

const marksMs = new Map<string | undefined, number>();

export const performance: object = {
  now: uptimeMs,
  get timeOrigin(): number {
    return Math.round(VirtualDate.now() - uptimeMs());
  },
  mark(name: string): object {
    marksMs.set(name, uptimeMs());
    return { name, entryType: "mark", startTime: marksMs.get(name), duration: 0 };
  },
  measure(name: string, from?: string, to?: string): object {
    const startTime = marksMs.get(from) ?? 0;
    return { name, entryType: "measure", startTime, duration: (marksMs.get(to) ?? uptimeMs()) - startTime };
  },
};
