import { type APIButtonComponent, ButtonStyle, ComponentType } from "discord.js";

export interface RunButton {
  readonly action: "end-input" | "stop";
  readonly runId: string;
}

// These ids live on in posted messages, so their form must keep working.
const CUSTOM_ID = /^(end-input|stop):([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})$/;

export function promptButtons(runId: string): APIButtonComponent[] {
  return [
    {
      type: ComponentType.Button,
      style: ButtonStyle.Secondary,
      label: "End input",
      custom_id: `end-input:${runId}`,
    },
    { type: ComponentType.Button, style: ButtonStyle.Danger, label: "Stop", custom_id: `stop:${runId}` },
  ];
}

export function readRunButton(customId: string): RunButton | undefined {
  const [, action, runId] = CUSTOM_ID.exec(customId) ?? [];
  return runId === undefined ? undefined : { action: action === "stop" ? action : "end-input", runId };
}
