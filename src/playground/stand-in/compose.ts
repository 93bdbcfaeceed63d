// These functions turn the body of a request into a new or an edited message.
import { MessageFlags, RESTJSONErrorCodes } from "discord-api-types/v10";
import { ApiError, invalidField } from "./api-error.js";
import { fileShownAt } from "./attachments.js";
import type { Attachment, Message } from "./model.js";
import { type AllowedMentions, type Embed, MAX_ATTACHMENTS, type MessageBody } from "./schemas.js";

/** A person's message pings all that it mentions, and so does a bot's if it leaves `allowed_mentions` out. */
export const PING_EVERYTHING: AllowedMentions = { parse: ["users", "roles", "everyone"], replied_user: true };

export interface Upload extends Attachment {
  /** This is the n of the form field `files[n]`. The body's `attachments` refers to the upload by that number. */
  readonly slot?: string;
}

/** Fields that the body leaves out stay as they were. */
export function compose(
  before: Message,
  body: MessageBody,
  attachments: readonly Attachment[],
  repliedUserId?: string,
): Message {
  const content = body.content?.trim() ?? before.content;
  const allowed = body.allowed_mentions ?? PING_EVERYTHING;
  const message: Message = {
    ...before,
    content,
    attachments,
    rows: body.components ?? before.rows,
    embeds: (body.embeds ?? before.embeds).map((embed) => withoutMissingImages(embed, attachments)),
    pings:
      body.content === undefined && repliedUserId === undefined
        ? before.pings
        : findPings(content, allowed, repliedUserId),
    ...(typeof body.flags === "number" && { hidesEmbeds: (body.flags & MessageFlags.SuppressEmbeds) !== 0 }),
  };
  if (attachments.length > MAX_ATTACHMENTS) {
    throw new ApiError(400, RESTJSONErrorCodes.MaximumNumberOfAttachmentsInAMessageReached);
  }
  if (
    !message.isLoading &&
    content.length + message.rows.length + message.embeds.length + attachments.length === 0
  ) {
    throw new ApiError(400, RESTJSONErrorCodes.CannotSendAnEmptyMessage);
  }
  return message;
}

/** An edit with no `attachments` adds its uploads. An edit with `attachments` keeps only the files listed there. */
export function filesAfterEdit(before: Message, body: MessageBody, uploads: readonly Upload[]): Attachment[] {
  if (body.attachments === undefined) return [...before.attachments, ...uploads.map(withoutSlot)];
  return body.attachments.map((listed, index) => {
    const { id } = listed;
    const upload = uploads.find(({ slot }) => slot === id);
    if (upload !== undefined) return asListed(upload, listed);
    const kept = before.attachments.find((file) => file.id === id);
    if (kept === undefined)
      throw invalidField(["attachments", index], "ATTACHMENT_NOT_FOUND", "Attachment data not found");
    return withDetails(kept, listed);
  });
}

/** A new message has all of its uploads, whether or not its `attachments` lists them. */
export function newFiles(body: MessageBody, uploads: readonly Upload[]): Attachment[] {
  return uploads.map((upload) => {
    const listed = body.attachments?.find(({ id }) => id === upload.slot);
    return listed === undefined ? withoutSlot(upload) : asListed(upload, listed);
  });
}

type ListedFile = NonNullable<MessageBody["attachments"]>[number];

function asListed(upload: Upload, listed: ListedFile): Attachment {
  return withDetails({ ...withoutSlot(upload), name: listed.filename ?? upload.name }, listed);
}

function withDetails(file: Attachment, { description, is_spoiler: isMarkedSpoiler }: ListedFile): Attachment {
  return {
    ...file,
    ...(typeof description === "string" && { description }),
    ...(typeof isMarkedSpoiler === "boolean" && { isMarkedSpoiler }),
  };
}

export function withoutSlot({ id, name, sizeBytes, base64 }: Upload): Attachment {
  return { id, name, sizeBytes, base64 };
}

/** Returns the text that AutoMod reads. */
export function wordsOf({ content = "", embeds = [] }: MessageBody): string {
  const texts = embeds.flatMap(({ title, description, fields = [] }) => [
    title,
    description,
    ...fields.flatMap(({ name, value }) => [name, value]),
  ]);
  return [content, ...texts].join("\n");
}

function withoutMissingImages({ image, thumbnail, ...rest }: Embed, files: readonly Attachment[]): Embed {
  const isThere = ({ url }: { url: string }): boolean =>
    !url.startsWith("attachment:") || fileShownAt(url, files) !== undefined;
  return {
    ...rest,
    ...(image && isThere(image) && { image }),
    ...(thumbnail && isThere(thumbnail) && { thumbnail }),
  };
}

export function findPings(content: string, allowed: AllowedMentions, repliedUserId?: string): string[] {
  const mentioned = (pattern: RegExp, kind: "users" | "roles"): string[] =>
    [...content.matchAll(pattern)]
      .map(([, id = ""]) => id)
      .filter((id) => allowed.parse.includes(kind) || allowed[kind]?.includes(id));
  return [
    ...mentioned(/<@!?(\d+)>/g, "users"),
    ...mentioned(/<@&(\d+)>/g, "roles"),
    ...(allowed.parse.includes("everyone") && /@(everyone|here)/.test(content) ? ["everyone"] : []),
    ...(allowed.replied_user && repliedUserId !== undefined ? [repliedUserId] : []),
  ];
}
