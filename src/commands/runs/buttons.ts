// The ids of these buttons stay in posted messages, so their format must keep working.
import { type APIButtonComponent, ButtonStyle } from "discord.js";
import { button } from "../../discord/components.js";

export function revealId(runId: string, replyNumber: number): string {
  return `reveal-run:${runId}:${replyNumber}`;
}

export function stopButton(runId: string): APIButtonComponent {
  return button("Stop", `stop:${runId}`, ButtonStyle.Danger);
}

export function copyButton(runId: string): APIButtonComponent {
  return button("Run my own copy", `copy:${runId}`, ButtonStyle.Primary);
}

/** What a reply offers beyond its usual buttons. */
export interface Offers {
  /** If the run has input to take back, this is the reply's number, which makes a second press harmless. */
  readonly undoAt?: number | undefined;
  readonly canRunWithInput?: boolean;
  readonly canAnimate?: boolean;
}

export function promptButtons(runId: string, offers: Offers = {}): APIButtonComponent[] {
  return [
    button("Input", `input:${runId}`, ButtonStyle.Primary),
    button("End input", `end-input:${runId}`),
    ...undoButtons(runId, offers),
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
    button("Debug", `debug:${runId}`),
    ...(offers.canAnimate ? [button("Animate", `animate:${runId}`)] : []),
    button("Delete", `delete:${runId}`),
  ];
}

function undoButtons(runId: string, { undoAt }: Offers): APIButtonComponent[] {
  return undoAt === undefined ? [] : [button("Undo", `undo:${runId}:${undoAt}`)];
}
