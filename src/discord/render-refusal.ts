import { counted } from "../interpreters/kit/text.js";
import type { Refusal } from "../queue/admission.js";
import type { Draft } from "./draft.js";
import { markdown, timestamp } from "./markdown.js";

const REASONS: Readonly<Record<Refusal["reason"], (runs: string) => string>> = {
  user_rate: (runs) => `You have started ${runs} in a minute, which is the limit.`,
  server_rate: (runs) => `This server has started ${runs} in a minute, which is the limit.`,
  user_waiting: (runs) => `You have ${runs} waiting for input, which is the limit. Stopping one makes room.`,
  user_busy: (runs) => `You have ${runs} computing, which is the limit.`,
  server_busy: (runs) => `This server has ${runs} computing, which is the limit.`,
  backlog: () => "I have more programs waiting than I can run.",
};

export function renderRefusal({ reason, limit, retryAt }: Refusal): Draft {
  return {
    lines: [markdown`${REASONS[reason](counted(limit, "run"))} Try again ${timestamp(retryAt, "R")}.`],
  };
}
