import { counted } from "../kit/text.js";
import { type Cell, type Panel, shorten, showValue, stackPanel, type View } from "../kit/view.js";
import { toYarn } from "./casts.js";
import type { State } from "./state.js";
import { type Bukkit, isBukkit, type Value } from "./values.js";

/** These are more than a message has room for. */
const SHOWN_VARIABLES = 48;
const SHOWN_BUKKITS = 4;
const SHOWN_SLOTS = 24;

/** Shows the variables that a name can reach, the slots of the newest BUKKITs among them, and the open calls. */
export function inspect({ variables, scopes, calls }: State): View {
  const { names, values } = variables;
  const reachable = names.flatMap((name, index) => (name.innermost === index ? [index] : []));
  const shown = reachable.slice(-SHOWN_VARIABLES).map((index) => ({
    key: String(index),
    label: shorten(names[index]?.text ?? ""),
    value: values[index] ?? null,
  }));
  const cells = shown.map((variable): Cell => ({ ...variable, value: show(variable.value) }));
  const titles = new Map<Bukkit, string>();
  for (const { label, value } of shown) if (isBukkit(value) && !titles.has(value)) titles.set(value, label);
  for (const { bukkit } of scopes.open.slice(-1)) titles.set(bukkit, "O HAI IM");
  const callAt = (depth: number): string => shorten(calls[depth]?.name ?? "");
  return {
    panels: [
      { title: "Variables", layout: "rows", cells, omittedBefore: reachable.length - cells.length },
      ...[...titles].slice(-SHOWN_BUKKITS).map(([bukkit, title]) => slotPanel(title, bukkit)),
      ...(calls.length > 0 ? [stackPanel("Calls", calls.length, callAt)] : []),
    ],
  };
}

function slotPanel(title: string, { slots }: Bukkit): Panel {
  const cells: Cell[] = [];
  for (const [key, value] of slots) {
    if (cells.length === SHOWN_SLOTS) break;
    cells.push({ key: String(cells.length), label: shorten(String(key)), value: show(value) });
  }
  return { title: `Slots of ${title}`, layout: "rows", cells, omittedAfter: slots.size - cells.length };
}

function show(value: Value): string {
  if (value === null) return "NOOB";
  if (typeof value === "boolean") return value ? "WIN" : "FAIL";
  if (typeof value !== "object") return showValue(value);
  if (value.type === "NUMBAR") return shorten(toYarn(value));
  return value.type === "BUKKIT" ? `BUKKIT of ${counted(value.slots.size, "slot")}` : "FUNKSHUN";
}
