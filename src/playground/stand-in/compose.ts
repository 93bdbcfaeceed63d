// How the body of a request becomes a message, or changes one.
import { MessageFlags, RESTJSONErrorCodes } from "discord-api-types/v10";
import { ApiError, invalidField } from "./api-error.js";
import { isImage } from "./files.js";
import type { Attachment, Embed, Message } from "./model.js";
import { findPings, PING_EVERYTHING } from "./pings.js";
import { MAX_ATTACHMENTS, type MessageBody } from "./schemas.js";

export interface Upload extends Attachment {
  /** The n of `files[n]`, by which the body's `attachments` refers to it. */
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

/** With no `attachments` in an edit, uploads are added. With it, the message has what it lists and no more. */
export function filesAfterEdit(before: Message, body: MessageBody, uploads: readonly Upload[]): Attachment[] {
  if (body.attachments === undefined) return [...before.attachments, ...uploads.map(withoutSlot)];
  return body.attachments.map(({ id, filename }, index) => {
    const upload = uploads.find(({ slot }) => slot === id);
    if (upload !== undefined) return { ...withoutSlot(upload), name: filename ?? upload.name };
    const kept = before.attachments.find((file) => file.id === id);
    if (kept === undefined)
      throw invalidField(["attachments", index], "ATTACHMENT_NOT_FOUND", "Attachment data not found");
    return kept;
  });
}

export function withoutSlot({ id, name, sizeBytes, base64 }: Upload): Attachment {
  return { id, name, sizeBytes, base64 };
}

export function fileShownAt(url: string | undefined, files: readonly Attachment[]): Attachment | undefined {
  return files.find(({ name }) => isImage(name) && url === `attachment://${name}`);
}

/** What AutoMod reads. */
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
