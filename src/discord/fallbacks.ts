import { DiscordAPIError, RESTJSONErrorCodes } from "discord.js";
import { codeOf } from "../errors.js";
import type { Draft } from "./draft.js";
import { markdown } from "./markdown.js";

const UNAUTHORIZED = 401;

const LACKS_PERMISSION: readonly unknown[] = [
  RESTJSONErrorCodes.MissingPermissions,
  RESTJSONErrorCodes.CannotReplyWithoutPermissionToReadMessageHistory,
];
const FILTERED: readonly unknown[] = [
  RESTJSONErrorCodes.MessageWasBlockedByAutomaticModeration,
  RESTJSONErrorCodes.MessageBlockedByHarmfulLinksFilter,
];
const TOO_LARGE: readonly unknown[] = [
  RESTJSONErrorCodes.RequestEntityTooLarge,
  RESTJSONErrorCodes.FileUploadedExceedsMaximumSize,
];
const PERMISSION_NOTE = markdown`*I need Read Message History to reply here, and Attach Files for long output.*`;
const FILTER_NOTE = markdown`*This server's filter blocked my answer.*`;
const SIZE_NOTE = markdown`*The file was too large for Discord.*`;

/** `text_only` leaves out the files and the reference, which each need a permission. */
export type Form = "full" | "text_only";

/** Sends a draft, or if Discord refuses it, a plainer version that says why. */
export async function orPlainer<Result>(
  draft: Draft,
  send: (version: Draft, form: Form) => Promise<Result>,
): Promise<Result> {
  const { footer, buttons, moreRows } = draft;
  const unlessFiltered = (version: Draft, form: Form): Promise<Result> =>
    send(version, form).catch((error: unknown) => {
      if (!FILTERED.includes(codeOf(error))) throw error;
      return send({ lines: [FILTER_NOTE], footer, buttons, moreRows }, form);
    });
  try {
    return await unlessFiltered(draft, "full");
  } catch (error) {
    const code = codeOf(error);
    if (!LACKS_PERMISSION.includes(code) && !TOO_LARGE.includes(code)) throw error;
    const note = TOO_LARGE.includes(code) ? SIZE_NOTE : PERMISSION_NOTE;
    return unlessFiltered({ ...draft, note }, "text_only");
  }
}

/** discord.js uses this class for 4xx only. A bad token is the operator's to mend, and then the request can go. */
export function isPermanentRefusal(error: unknown): boolean {
  if (!(error instanceof DiscordAPIError)) return false;
  return error.status !== UNAUTHORIZED || error.code === RESTJSONErrorCodes.InvalidWebhookToken;
}
