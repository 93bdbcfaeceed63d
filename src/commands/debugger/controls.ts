import { type APIButtonComponent, ButtonStyle } from "discord.js";
import type { Move } from "../../debugger/moves.js";
import type { Session } from "../../debugger/session.js";
import { button, type Modal, textField } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { quote } from "../../interpreters/kit/text.js";
import type { Problem } from "../../text/problem.js";
import { problem } from "../../text/problem.js";
import { inputForm } from "../programs/input-form.js";

// These ids live on in posted messages, so their form must keep working: debugger:<session>:<action>.
export const DEBUGGER_CONTROL = "debugger";

const STRIDES = [-100, -10, 10, 100];

export function controlsOf({ id, frame, is_moving: isMoving }: Session): Pick<Draft, "buttons" | "moreRows"> {
  const control = (
    label: string,
    action: string,
    isOn = true,
    style?: ButtonStyle.Primary | ButtonStyle.Danger,
  ): APIButtonComponent => ({
    ...button(label, `${DEBUGGER_CONTROL}:${id}:${action}`, style),
    disabled: !isOn,
  });
  const close = control("Close", "close");
  if (isMoving) return { buttons: [control("Stop", "stop", true, ButtonStyle.Danger), close] };
  const isWaiting = frame?.obstacle?.kind === "needs_input";
  const canGoBack = frame === null || frame.step > 0;
  const canGoOn = frame !== null && frame.ending === undefined && !isWaiting;
  return {
    buttons: isWaiting
      ? [control("Input", "input", true, ButtonStyle.Primary), control("End input", "end-input")]
      : [],
    moreRows: [
      [
        control("Start", "start", canGoBack),
        control("Back", "by-1", canGoBack, ButtonStyle.Primary),
        control("Step", "by1", canGoOn, ButtonStyle.Primary),
        control("Next output", "output", canGoOn),
        control("End", "end", canGoOn),
      ],
      STRIDES.map((steps) =>
        control(steps < 0 ? `−${-steps}` : `+${steps}`, `by${steps}`, steps < 0 ? canGoBack : canGoOn),
      ),
      [control("Go to step", "step"), control("Run to line", "place", canGoOn), close],
    ],
  };
}

/** The form that a button opens. It is sent under the button's own id. */
export function formOf(sessionId: string, action: "step" | "place" | "input"): Modal {
  const custom_id = `${DEBUGGER_CONTROL}:${sessionId}:${action}`;
  const oneLine = { id: "text", isRequired: true, isOneLine: true };
  switch (action) {
    case "step": {
      const description = "A step such as 1,500, or a distance such as +5000 or -25.";
      return {
        custom_id,
        title: "Go to step",
        components: [textField({ ...oneLine, label: "Step", description })],
      };
    }
    case "place": {
      const description = "The number in the left margin. For a column too, write 3:14.";
      return {
        custom_id,
        title: "Run to line",
        components: [textField({ ...oneLine, label: "Line", description })],
      };
    }
    case "input":
      return inputForm(custom_id);
  }
}

export type MoveOrProblem = Move | Problem;

/** Digits in groups of three may have commas, spaces or underscores between them. */
const STEP = /^([+\-–—−]?)\s*(\d+|\d{1,3}(?:[,_\s]\d{3})+)$/;
const PLACE = /^(?:line\s*)?(\d{1,9})(?:(?:\s*[:,]\s*|\s+)(?:col(?:umn)?\s*)?([1-9]\d{0,8}))?$/i;

const BUTTON_MOVES: ReadonlyMap<string, Move> = new Map<string, Move>([
  ["start", { kind: "to", step: 0 }],
  ["end", { kind: "end" }],
  ["output", { kind: "output" }],
  ["stop", { kind: "stop" }],
  ["end-input", { kind: "input", bytes: Buffer.alloc(0), isLast: true }],
]);

export function readButton(action: string): Move | undefined {
  const steps = /^by(-?\d{1,9})$/.exec(action)?.[1];
  return steps === undefined ? BUTTON_MOVES.get(action) : { kind: "by", steps: Number(steps) };
}

export function readStep(text: string): MoveOrProblem {
  const [, sign, digits] = STEP.exec(text.trim()) ?? [];
  if (digits === undefined)
    return problem(`${quote(text)} is not a step. Write a whole number such as 1,500, or +5000 or -25.`);
  const count = Number(digits.replace(/\D/g, ""));
  return sign === "" ? { kind: "to", step: count } : { kind: "by", steps: sign === "+" ? count : -count };
}

export function readPlace(text: string): MoveOrProblem {
  const [, line, column] = PLACE.exec(text.trim()) ?? [];
  if (line === undefined)
    return problem(`${quote(text)} is not a line. Write a number such as 3, or 3:14 for its column 14.`);
  return {
    kind: "place",
    lineLabel: Number(line),
    column: column === undefined ? undefined : Number(column),
  };
}
