import type { ActionResult, PageAction } from "../protocol.js";

export const OFFLINE = "Tarpit is not running. This page reconnects when it is back.";

export async function post(action: PageAction): Promise<ActionResult> {
  try {
    const response = await fetch("actions", { method: "POST", body: JSON.stringify(action) });
    return response.ok ? await response.json() : { problem: `The playground answered ${response.status}.` };
  } catch {
    return { problem: OFFLINE };
  }
}
