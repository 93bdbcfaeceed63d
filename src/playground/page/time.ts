const FORMATS: Readonly<Record<string, Intl.DateTimeFormatOptions>> = {
  t: { timeStyle: "short" },
  T: { timeStyle: "medium" },
  d: { dateStyle: "short" },
  D: { dateStyle: "long" },
  f: { dateStyle: "long", timeStyle: "short" },
  F: { dateStyle: "full", timeStyle: "short" },
};

const UNIT_SECONDS = [
  ["year", 365 * 86_400],
  ["month", 30 * 86_400],
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
] as const;

const relativeTime = new Intl.RelativeTimeFormat("en");

/** `style` is the letter in Discord's `<t:seconds:style>`. */
export function formatTime(atMs: number, style = "f"): string {
  if (style !== "R") return new Date(atMs).toLocaleString([], FORMATS[style]);
  const seconds = (atMs - Date.now()) / 1000;
  const [unit, size] = UNIT_SECONDS.find(([, each]) => Math.abs(seconds) >= each) ?? ["second", 1];
  return relativeTime.format(Math.round(seconds / size), unit);
}
