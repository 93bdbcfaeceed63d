// Discord's list of error codes, as far as our routes can meet them, sorted by what to do next.
import { RESTJSONErrorCodes as Code, DiscordAPIError, type RateLimitData } from "discord.js";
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

const LACKS_PERMISSION: readonly unknown[] = [
  Code.MissingPermissions,
  Code.CannotReplyWithoutPermissionToReadMessageHistory,
];

const FILTERED: readonly unknown[] = [
  Code.MessageWasBlockedByAutomaticModeration,
  Code.TitleWasBlockedByAutomaticModeration,
  Code.MessageBlockedByHarmfulLinksFilter,
];

export const PERMISSION_NOTE: Markdown = markdown`*I need Read Message History to reply here, and Attach Files for long output and pictures.*`;
const SIZE_NOTE = markdown`*The file was too large for Discord.*`;
const FILE_NOTE = markdown`*Discord did not accept the file.*`;
const FILTER_NOTE = markdown`*This server's filter blocked my answer.*`;
const UNKNOWN_NOTE = markdown`*Discord refused my full answer, so this is its text alone.*`;

/** These are cured by leaving out the files. The note says why. */
const FILE_NOTES = new Map<unknown, Markdown>([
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

/** With no file to hold the rest, the message shows as much of the output as it can. */
export function withoutFiles(draft: Draft, note: Markdown): Draft {
  return { ...draft, note, files: [], isOutputPartial: true, isOutputRunaway: false };
}

/** Sends a draft, or if Discord refuses it, a plainer version that says why. Each remedy is tried at most once. */
export async function orPlainer<Result>(
  draft: Draft,
  send: (version: Draft, variant: Variant) => Promise<Result>,
): Promise<Result> {
  const tried = new Set<Remedy["name"]>();
  let current: Omit<Remedy, "name"> = { version: draft, variant: "full" };
  for (;;) {
    try {
      return await send(current.version, current.variant);
    } catch (error) {
      const remedy = remedyFor(error, current.version, current.variant);
      if (remedy === undefined || tried.has(remedy.name) || tried.has("plainest")) throw error;
      tried.add(remedy.name);
      current = remedy;
    }
  }
}

interface Remedy {
  readonly name: "files" | "permission" | "filter" | "plainest";
  readonly version: Draft;
  readonly variant: Variant;
}

function remedyFor(error: unknown, draft: Draft, variant: Variant): Remedy | undefined {
  const code = codeOf(error);
  const isTooLarge = error instanceof DiscordAPIError && error.status === CONTENT_TOO_LARGE;
  const fileNote = isTooLarge ? SIZE_NOTE : FILE_NOTES.get(code);
  if (fileNote !== undefined) return { name: "files", version: withoutFiles(draft, fileNote), variant };
  if (LACKS_PERMISSION.includes(code))
    return { name: "permission", version: { ...draft, note: PERMISSION_NOTE }, variant: "text_only" };
  if (FILTERED.includes(code)) {
    const { footer, buttons, moreRows } = draft;
    return { name: "filter", version: { lines: [FILTER_NOTE], footer, buttons, moreRows }, variant };
  }
  if (!isPermanentRefusal(error) || HOPELESS.includes(code)) return undefined;
  const version = { ...draft, note: UNKNOWN_NOTE, buttons: [], moreRows: [] };
  return { name: "plainest", version, variant: "text_only" };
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

/** Gives how long a rate limit lasts. */
export function waitMsOf({ retryAfter, timeToReset }: RateLimitData): number {
  return Math.max(retryAfter, timeToReset);
}
