// Shifts `Date` within one process. Given to Node's `--import`, it takes the shift from the environment.
const RealDate = Date;

export function shiftDate(shiftMs) {
  const now = () => RealDate.now() + shiftMs;
  globalThis.Date =
    shiftMs === 0
      ? RealDate
      : new Proxy(RealDate, {
          construct: (target, values, kind) =>
            Reflect.construct(target, values.length > 0 ? values : [now()], kind),
          get: (target, name) => (name === "now" ? now : target[name]),
        });
}

/** Gives the shift that makes it `moment` now. */
export const shiftTo = (moment) => RealDate.parse(moment) - RealDate.now();

shiftDate(Number(process.env.DATE_SHIFT_MS ?? 0));
