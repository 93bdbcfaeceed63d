import { counted } from "../kit/text.js";
import { type Panel, panelAround, shorten, showValue, type View } from "../kit/view.js";
import { Op, type Statement } from "./syntax.js";
import type { Variables } from "./variables.js";

interface Inspected {
  readonly source: string;
  readonly statements: readonly Statement[];
  readonly position: number;
  readonly passesLeft: readonly number[];
  readonly returns: readonly number[];
  readonly variables: Variables;
}

export function inspect(machine: Inspected): View {
  const { source, statements, returns, variables } = machine;
  const textOf = (statement: Statement | undefined): string =>
    shorten(source.slice(statement?.span.start ?? 0, statement?.span.end ?? 0)).replace(/\s+/g, " ");
  const calls = returns.map((position) => statements[position - 1]);
  const openers = [...calls, statements[machine.position]].flatMap(loopsAround);
  const loops = machine.passesLeft;
  const others = [
    parameterPanel(calls.at(-1)?.parameters ?? [], variables, calls.length),
    panelAround("Loops", "rows", loops, loops.length - 1, (passes, depth) => ({
      key: String(depth),
      label: textOf(openers[depth]),
      isCurrent: depth === loops.length - 1,
      value: passes > Number.MAX_SAFE_INTEGER ? "endless" : counted(passes - 1, "more time"),
    })),
    panelAround("Calls", "rows", calls, calls.length - 1, (call, depth) => ({
      key: String(depth),
      value: textOf(call),
      isCurrent: depth === calls.length - 1,
    })),
  ];
  return { panels: [globalPanel(variables), ...others.filter(({ cells }) => cells.length > 0)] };
}

/** Returns the openers of the loops around a statement within its own function, outermost first. */
function loopsAround(statement: Statement | undefined): Statement[] {
  const openers: Statement[] = [];
  for (let block = statement?.block; block?.op === Op.OpenLoop; block = block.block) openers.push(block);
  return openers.reverse();
}

function globalPanel(variables: Variables): Panel {
  const globals = variables.assignedGlobals();
  const focus = globals.findIndex(({ address }) => address === variables.lastSetAddress);
  return panelAround("Variables", "rows", globals, focus, ({ name, address, value }) => ({
    key: String(address),
    label: shorten(name),
    value: showValue(value),
  }));
}

function parameterPanel(names: readonly string[], variables: Variables, depth: number): Panel {
  return panelAround("Parameters", "rows", names, 0, (name, index) => {
    const parameter = { name, isParameter: true, index };
    const value = variables.get(parameter);
    const passed = variables.nameOf(parameter);
    return {
      key: `${depth}/${index}`,
      label: passed === name ? `(${name})` : `(${name}) → ${shorten(passed)}`,
      value: value === undefined ? "unset" : showValue(value),
    };
  });
}
