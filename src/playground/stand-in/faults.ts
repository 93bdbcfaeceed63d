import type { MiddlewareHandler } from "hono";
import { rateLimited } from "./rate-limits.js";
import { pathOf } from "./requests.js";

/** The shortest wait that a `Retry-After` header can state. */
const RETRY_AFTER_MS = 1000;

/** A 500 or a 429. `answer_lost` is a 500, and `rate_limited_late` a 429, after the request took effect. */
export type Fault = "server_error" | "answer_lost" | "rate_limited" | "rate_limited_late";

/** A promise holds the request back until it settles. */
export type FaultPlan = (method: string, path: string) => Fault | undefined | Promise<Fault | undefined>;

export function injectFaults(faultFor: FaultPlan): MiddlewareHandler {
  return async (context, next) => {
    const fault = await faultFor(context.req.method, pathOf(context));
    if (fault === undefined) return next();
    if (fault === "answer_lost" || fault === "rate_limited_late") await next();
    context.res =
      fault === "server_error" || fault === "answer_lost"
        ? context.json({ code: 0, message: "500: Internal Server Error" }, 500)
        : rateLimited(context, RETRY_AFTER_MS, "user");
    return context.res;
  };
}
