// These messages call players to a challenge. The outbox adds the role's ping.
import type { Challenge } from "../../challenges/challenges.js";
import { hadClosedBy } from "../../challenges/closing.js";
import type { Draft } from "../../discord/draft.js";
import { markdown, timestamp } from "../../discord/markdown.js";
import { fromChallenge, submitButton, titleOf } from "../challenges/render/wording.js";
import { notifyButton } from "./role.js";

/**
 * An opening's ping is a message of its own, because the card is edited, and an edit that dropped the mention would
 * leave people wondering who pinged them. A call that comes after the deadline is not made.
 */
export function renderCall(
  challenge: Challenge,
  kind: "opening" | "reminder",
  hasRole: boolean,
): Draft | undefined {
  if (hadClosedBy(challenge, Date.now()) || (kind === "opening" && !hasRole)) return undefined;
  const [title, { deadline }] = [titleOf(challenge), challenge];
  return {
    lines: [
      kind === "opening"
        ? markdown`📣 ${title} is open until ${timestamp(deadline, "f")}.`
        : markdown`⏰ ${title} closes ${timestamp(deadline, "R")}, on ${timestamp(deadline, "f")}.`,
    ],
    buttons: [submitButton(challenge), ...(hasRole ? [notifyButton()] : [])],
    ...fromChallenge(challenge),
  };
}
