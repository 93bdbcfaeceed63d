import { Markdown, markdown, mention } from "../../discord/markdown.js";
import { counted } from "../../interpreters/kit/text.js";
import type { FollowUpTerms } from "../../runs/follow-ups.js";
import type { Reply } from "../../runs/replies.js";
import { MINUTE_SECONDS } from "../../settings/limits.js";

/** Says who may answer a prompt, and how. */
export function describeWait(reply: Reply, canReadReplies: boolean, terms: FollowUpTerms): Markdown {
  // Released code may pass a reply of its own making, which has no author.
  const author = reply.author_id ? mention("@", reply.author_id) : undefined;
  const from =
    author === undefined
      ? ""
      : markdown` from ${reply.contributions ? markdown`anyone, in ${author}'s open run` : author}`;
  const waiting = markdown`**Waiting for input**${from}.`;
  if (!canReadReplies || reply.is_detached) return markdown`${waiting} Press Input.`;
  return markdown`${waiting} Reply to this message.${Markdown.trusted(describeTerms(terms))}`;
}

/** The time is a length and not a moment, because it starts only once the prompt has reached the channel. */
function describeTerms(terms: FollowUpTerms): string {
  if (terms.kind === "off") return "";
  if (terms.kind === "competing") return " While you have other runs open here, only a reply counts.";
  return ` For ${describeSeconds(terms.seconds)}, your next plain message here also counts as input.`;
}

export function describeSeconds(seconds: number): string {
  return seconds % MINUTE_SECONDS === 0
    ? counted(seconds / MINUTE_SECONDS, "minute")
    : counted(seconds, "second");
}
