import { type APIButtonComponent, ButtonStyle } from "discord.js";
import { button } from "./components.js";

export interface RunButton {
  readonly action: "end-input" | "stop";
  readonly runId: string;
}

// These ids live on in posted messages, so their form must keep working.
const UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** A client can send any id, and PostgreSQL fails a query that compares a uuid with other text. */
export function isUuid(text: string): boolean {
  return UUID.test(text);
}

export function stopButton(runId: string): APIButtonComponent {
  return button("Stop", `stop:${runId}`, ButtonStyle.Danger);
}

export function promptButtons(runId: string): APIButtonComponent[] {
  return [
    button("Input", `input:${runId}`, ButtonStyle.Primary),
    button("End input", `end-input:${runId}`),
    stopButton(runId),
  ];
}

export function answerButtons(runId: string, canContinue: boolean): APIButtonComponent[] {
  return [
    ...(canContinue ? [button("Continue", `continue:${runId}`, ButtonStyle.Primary)] : []),
    button("Run again", `again:${runId}`),
    button("Debug", `debug:${runId}`),
    button("Delete", `delete:${runId}`),
  ];
}

export function readRunButton(customId: string): RunButton | undefined {
  const [, action, runId = ""] = /^(end-input|stop):(.*)$/.exec(customId) ?? [];
  return isUuid(runId) ? { action: action === "stop" ? action : "end-input", runId } : undefined;
}
