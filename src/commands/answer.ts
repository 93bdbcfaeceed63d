import type { Modal } from "../discord/components.js";
import type { Draft } from "../discord/draft.js";
import { markdown } from "../discord/markdown.js";
import type { ResponseMode } from "../discord/outbox.js";

/**
 * An answer is what a handler wants said, and `undefined` says nothing. Handlers never respond themselves. The router
 * does, and it holds their jobs until the response is sent, so that a job's result always finds its slot ready.
 */
export type Answer =
  | PlainAnswer
  | { readonly kind: "show"; readonly show: Draft; readonly as: ResponseMode }
  | { readonly kind: "refusal"; readonly refusal: Draft }
  | { readonly kind: "pending"; readonly pending: ResponseMode }
  | { readonly kind: "modal"; readonly modal: Modal }
  | { readonly kind: "remove"; readonly remove: true }
  | undefined;

/** A plain answer is sent in the usual way: privately to an interaction, and as a reply to a message. */
export interface PlainAnswer extends Draft {
  readonly kind: "plain";
}

/** This answer deletes the message that holds the pressed button. */
export const REMOVE: Answer = { kind: "remove", remove: true };

export function plain(draft: Draft): PlainAnswer {
  return { ...draft, kind: "plain" };
}

/** Makes a plain answer of one line. It is a template tag that escapes its values as `markdown` does. */
export function say(...template: Parameters<typeof markdown>): PlainAnswer {
  return plain({ lines: [markdown(...template)] });
}

export function show(draft: Draft, as: ResponseMode): Answer {
  return { kind: "show", show: draft, as };
}

/** A person can provoke a refusal again and again, so refusals that the whole channel sees are rationed. */
export function refuse(refusal: Draft): Answer {
  return { kind: "refusal", refusal };
}

/** The handler has queued a job, whose result will fill the caller's slot. */
export function pending(mode: ResponseMode): Answer {
  return { kind: "pending", pending: mode };
}

export function openModal(modal: Modal): Answer {
  return { kind: "modal", modal };
}

export function draftOf(answer: Answer): Draft | undefined {
  switch (answer?.kind) {
    case "plain":
      return answer;
    case "show":
      return answer.show;
    case "refusal":
      return answer.refusal;
    case "pending":
    case "modal":
    case "remove":
    case undefined:
      return undefined;
  }
}
