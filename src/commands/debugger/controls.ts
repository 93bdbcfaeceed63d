import { type APIButtonComponent, ButtonStyle } from "discord.js";
import type { Session } from "../../debugger/session.js";
import { button, type Modal, textField } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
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
