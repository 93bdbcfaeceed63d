import { type APIButtonComponent, ButtonStyle } from "discord.js";
import type { Move } from "../../debugger/moves.js";
import { isPrivateSession, type Session } from "../../debugger/session.js";
import { button, type Modal, type Style, textField } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { quote } from "../../interpreters/kit/text.js";
import { languageOfId } from "../../interpreters/registry.js";
import { type Problem, problem } from "../../text/problem.js";
import { inputForm } from "../programs/forms.js";

// Posted messages keep ids of the form debugger:<session>:<action>, so that format must keep working.
export const DEBUGGER_CONTROL = "debugger";

const STRIDES = [-100, -10, 10, 100];

export function controlsOf(session: Session): Pick<Draft, "buttons" | "moreRows"> {
  const { id, frame, is_moving: isMoving } = session;
  const control = (label: string, action: string, isEnabled = true, style?: Style): APIButtonComponent => ({
    ...button(label, `${DEBUGGER_CONTROL}:${id}:${action}`, style),
    disabled: !isEnabled,
  });
  const close = control("Close", "close");
  if (isMoving) return { buttons: [control("Stop", "stop", true, ButtonStyle.Danger), close] };
  const isWaiting = frame?.obstacle?.kind === "needs_input";
  const canGoBack = frame === null || frame.step > 0;
  const canGoOn = frame !== null && frame.ending === undefined && !isWaiting;
  // No row has room for Animate, so it takes the place of a button that can do nothing more.
  const output =
    !canGoOn && canAnimate(session)
      ? button("Animate", `animate:${id}`)
      : control("Next output", "output", canGoOn);
  return {
    buttons: isWaiting
      ? [control("Input", "input", true, ButtonStyle.Primary), control("End input", "end-input")]
      : [],
    // A row that is any wider wraps on a phone.
    moreRows: [
      [
        control("Start", "start", canGoBack),
        control("Back", "by-1", canGoBack, ButtonStyle.Primary),
        control("Step", "by1", canGoOn, ButtonStyle.Primary),
        control("End", "end", canGoOn),
      ],
      STRIDES.map((steps) =>
        control(steps < 0 ? `−${-steps}` : `+${steps}`, `by${steps}`, steps < 0 ? canGoBack : canGoOn),
      ),
      [output, control("Go to", "go"), close],
    ],
  };
}

function canAnimate(session: Session): boolean {
  const hasMoved = (session.frame?.step ?? 0) > 0;
  return hasMoved && !isPrivateSession(session) && languageOfId(session.language)?.drawn !== undefined;
}

/** Only messages from earlier releases have buttons for `step` and `place`, which `go` combines. */
const FORM_ACTIONS = ["go", "input", "step", "place"] as const;
export type FormAction = (typeof FORM_ACTIONS)[number];

const STEP_FIELD = {
  label: "Step",
  description: "A step such as 1,500, or a distance such as +5000 or -25.",
};
const LINE_FIELD = {
  label: "Line",
  description: "Runs on to this number in the left margin. For a column too, write 3:14.",
};

export function isFormAction(action: string): action is FormAction {
  return FORM_ACTIONS.some((each) => each === action);
}

/** Makes the form that a button opens. The form has the button's id, so one handler gets both. */
export function formOf(sessionId: string, action: FormAction): Modal {
  const customId = `${DEBUGGER_CONTROL}:${sessionId}:${action}`;
  if (action === "input") return inputForm(customId);
  const fields =
    action === "go"
      ? [
          { id: "step", ...STEP_FIELD },
          { id: "line", ...LINE_FIELD, label: "Or a line" },
        ]
      : [{ id: "text", isRequired: true, ...(action === "step" ? STEP_FIELD : LINE_FIELD) }];
  const components = fields.map((field) => textField({ ...field, isOneLine: true }));
  return { custom_id: customId, title: "Go to", components };
}

export function readStepOrPlace(step: string, line: string): Move | Problem {
  const [hasStep, hasLine] = [step.trim() !== "", line.trim() !== ""];
  if (hasStep === hasLine) return problem(`Give a step or a line${hasStep ? ", not both" : ""}.`);
  return hasStep ? readStep(step) : readPlace(line);
}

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

export function readStep(text: string): Move | Problem {
  const [, sign, digits] = STEP.exec(text.trim()) ?? [];
  if (digits === undefined)
    return problem(`${quote(text)} is not a step. Write a whole number such as 1,500, or +5000 or -25.`);
  const count = Number(digits.replace(/\D/g, ""));
  return sign === "" ? { kind: "to", step: count } : { kind: "by", steps: sign === "+" ? count : -count };
}

export function readPlace(text: string): Move | Problem {
  const [, line, column] = PLACE.exec(text.trim()) ?? [];
  if (line === undefined)
    return problem(`${quote(text)} is not a line. Write a number such as 3, or 3:14 for its column 14.`);
  return {
    kind: "place",
    lineLabel: Number(line),
    column: column === undefined ? undefined : Number(column),
  };
}
