// The ids of these buttons stay in posted messages, so their format must keep working.
import { type APIButtonComponent, ButtonStyle } from "discord.js";
import { button, type Style } from "../../discord/components.js";

export function revealId(runId: string, replyNumber: number): string {
  return `reveal-run:${runId}:${replyNumber}`;
}

export function stopButton(runId: string): APIButtonComponent {
  return button("Stop", `stop:${runId}`, ButtonStyle.Danger);
}

export function copyButton(runId: string, style: Style = ButtonStyle.Primary): APIButtonComponent {
  return button("Run my own copy", `copy:${runId}`, style);
}

export function saveButton(runId: string): APIButtonComponent {
  return button("Save", `save:${runId}`);
}

/** What a reply offers beyond its usual buttons. */
export interface Offers {
  /** If the run has input to take back, this is the reply's number, which makes a second press harmless. */
  readonly undoAt?: number | undefined;
  readonly canRunWithInput?: boolean;
  readonly canAnimate?: boolean;
  readonly lacksDebugger?: boolean;
  readonly canSave?: boolean;
  /** Other people can see the reply, as they cannot in a DM with the bot. */
  readonly canCopy?: boolean;
  readonly canOpen?: boolean;
}

export function promptButtons(runId: string, offers: Offers = {}): APIButtonComponent[] {
  return [
    button("Input", `input:${runId}`, ButtonStyle.Primary),
    button("End input", `end-input:${runId}`),
    ...undoButtons(runId, offers),
    ...(offers.canOpen ? [button("Open to all", `open:${runId}`)] : []),
    stopButton(runId),
  ];
}

export function answerButtons(
  runId: string,
  canContinue: boolean,
  offers: Offers = {},
): APIButtonComponent[] {
  return [
    ...(canContinue ? [button("Continue", `continue:${runId}`, ButtonStyle.Primary)] : []),
    ...(offers.canRunWithInput ? [button("Run with input", `with-input:${runId}`)] : []),
    ...undoButtons(runId, offers),
    button("Run again", `again:${runId}`),
    ...(offers.canCopy ? [copyButton(runId, ButtonStyle.Secondary)] : []),
    ...(offers.lacksDebugger ? [] : [button("Debug", `debug:${runId}`)]),
    ...(offers.canAnimate ? [button("Animate", `animate:${runId}`)] : []),
    ...(offers.canSave ? [saveButton(runId)] : []),
    button("Delete", `delete:${runId}`),
  ];
}

function undoButtons(runId: string, { undoAt }: Offers): APIButtonComponent[] {
  return undoAt === undefined ? [] : [button("Undo", `undo:${runId}:${undoAt}`)];
}
