// Discord's list of error codes, as far as our routes can meet them, sorted by what to do next.
import { RESTJSONErrorCodes as Code, DiscordAPIError } from "discord.js";
import { codeOf } from "../errors.js";
import type { Draft } from "./draft.js";
import { type Markdown, markdown } from "./markdown.js";

export const UNAUTHORIZED = 401;
export const FORBIDDEN = 403;
export const TOO_MANY_REQUESTS = 429;
const CONTENT_TOO_LARGE = 413;

/** The same request can pass later, so the message stays owed. */
const TEMPORARY: readonly unknown[] = [
  Code.ActionCannotBePerformedDueToSlowmodeRateLimit,
  Code.AnnouncementEditLimitExceeded,
  Code.ChannelWriteRateLimit,
  Code.ServerWriteRateLimit,
  Code.MaximumNumberOfEditsToMessagesOlderThanOneHourReached,
  Code.Unauthorized,
  Code.OpeningDirectMessagesTooFast,
  Code.SendMessagesHasBeenTemporarilyDisabled,
  Code.FeatureTemporarilyDisabledServerSide,
  Code.ServiceResourceIsBeingRateLimited,
  Code.CloudflareIsBlockingYourRequest,
  Code.ApplicationNotYetAvailable,
  Code.APIResourceOverloaded,
];

/** An interaction's token that gets one of these must not be used again, or Discord restricts the address. */
const DEAD_TOKEN: readonly unknown[] = [Code.UnknownWebhook, Code.InvalidWebhookToken];

/** The place is gone or closed to the bot, so no version of the message could pass. */
const HOPELESS: readonly unknown[] = [
  ...DEAD_TOKEN,
  Code.UnknownApplication,
  Code.UnknownChannel,
  Code.UnknownGuild,
  Code.UnknownMessage,
  Code.UnknownInteraction,
  Code.CannotSendAMessageInAForumChannel,
  Code.InteractionHasAlreadyBeenAcknowledged,
  Code.ThisInteractionHasHitTheMaximumNumberOfFollowUpMessages,
  Code.MissingAccess,
  Code.CannotExecuteActionOnDMChannel,
  Code.CannotEditMessageAuthoredByAnotherUser,
  Code.CannotSendMessagesToThisUser,
  Code.CannotSendMessagesToThisUserDueToHavingNoMutualGuilds,
  Code.CannotSendMessagesInNonTextChannel,
  Code.ChannelVerificationLevelTooHighForYouToGainAccess,
  Code.CannotExecuteActionOnThisChannelType,
  Code.InvalidActionOnArchivedThread,
  Code.ServerNotAvailableInYourLocation,
  Code.ThreadLocked,
];

const FILTERED: readonly unknown[] = [
  Code.MessageWasBlockedByAutomaticModeration,
  Code.TitleWasBlockedByAutomaticModeration,
  Code.MessageBlockedByHarmfulLinksFilter,
];

export const PERMISSION_NOTE: Markdown = markdown`*I need Read Message History to reply here, and Attach Files for long output.*`;
const SIZE_NOTE = markdown`*The file was too large for Discord.*`;
const FILE_NOTE = markdown`*Discord did not accept the file.*`;
const FILTER_NOTE = markdown`*This server's filter blocked my answer.*`;
const UNKNOWN_NOTE = markdown`*Discord refused my full answer, so this is its text alone.*`;

/** These are cured by leaving out the files and the reference to the replied-to message. The note says why. */
const NOTES_FOR_TEXT_ONLY = new Map<unknown, Markdown>([
  [Code.MissingPermissions, PERMISSION_NOTE],
  [Code.CannotReplyWithoutPermissionToReadMessageHistory, PERMISSION_NOTE],
  [Code.RequestEntityTooLarge, SIZE_NOTE],
  [Code.FileUploadedExceedsMaximumSize, SIZE_NOTE],
  [
    Code.AccessToFileUploadsHasBeenLimitedForThisGuild,
    markdown`*Discord has limited uploads in this server.*`,
  ],
  [Code.ExplicitContentCannotBeSentToTheDesiredRecipient, FILE_NOTE],
  [Code.MaximumNumberOfAttachmentsInAMessageReached, FILE_NOTE],
  [Code.InvalidFileUploaded, FILE_NOTE],
  [Code.ProvidedFileIsInvalid, FILE_NOTE],
  [Code.ProvidedFileTypeIsInvalid, FILE_NOTE],
  [Code.UploadedFileNotFound, FILE_NOTE],
]);

/** `text_only` leaves out the files and the reference to the replied-to message, which each need a permission. */
export type Variant = "full" | "text_only";

/** Sends a draft, or if Discord refuses it, a plainer version that says why. Each remedy is tried at most once. */
export async function orPlainer<Result>(
  draft: Draft,
  send: (version: Draft, variant: Variant) => Promise<Result>,
  firstVariant: Variant = "full",
): Promise<Result> {
  let [version, variant] = [draft, firstVariant];
  let isFiltered = false;
  for (;;) {
    try {
      return await send(version, variant);
    } catch (error) {
      const code = codeOf(error);
      const isTooLarge = error instanceof DiscordAPIError && error.status === CONTENT_TOO_LARGE;
      const note = isTooLarge ? SIZE_NOTE : NOTES_FOR_TEXT_ONLY.get(code);
      if (note !== undefined) {
        if (variant === "text_only") throw error;
        [version, variant] = [{ ...version, note }, "text_only"];
      } else if (FILTERED.includes(code)) {
        if (isFiltered) throw error;
        const { footer, buttons, moreRows } = version;
        [version, isFiltered] = [{ lines: [FILTER_NOTE], footer, buttons, moreRows }, true];
      } else {
        if (!isPermanentRefusal(error) || HOPELESS.includes(code)) throw error;
        return send({ ...version, note: UNKNOWN_NOTE, buttons: [], moreRows: [] }, "text_only");
      }
    }
  }
}

/**
 * discord.js throws `DiscordAPIError` only for a 4xx status. A 401 is not final, since the operator can replace the
 * token. Nor is an answer without one of Discord's codes, which came from Cloudflare or a proxy on the way.
 */
export function isPermanentRefusal(error: unknown): boolean {
  if (!(error instanceof DiscordAPIError)) return false;
  if (error.status === UNAUTHORIZED) return isDeadToken(error);
  if (typeof error.code !== "number") return error.status === CONTENT_TOO_LARGE;
  return !TEMPORARY.includes(error.code);
}

export function isDeadToken(error: unknown): boolean {
  return DEAD_TOKEN.includes(codeOf(error));
}
