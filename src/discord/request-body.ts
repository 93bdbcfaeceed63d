// These functions turn a draft into the body and the files of a request.
import type { RawFile } from "discord.js";
import { type Draft, type DraftFile, MAX_CONTENT_LENGTH, type Payload, toPayload } from "./draft.js";
import { mention } from "./markdown.js";
import type { Variant } from "./refusals.js";

export function fitted(draft: Draft, variant: Variant): Payload {
  const { body, files } = toPayload(draft);
  if (variant !== "full") return { body, files: [] };
  // Alt text has no other place than the list of attachments.
  const hasAltText = files.some(({ description }) => description !== undefined);
  return { body: { ...body, ...(hasAltText && { attachments: listed(files) }) }, files };
}

/** No other request allows a mention, and this one allows only its role. The footer gives way if there is no room. */
export function pinging(roleId: string, draft: Draft, variant: Variant): { body: object; files: RawFile[] } {
  for (const version of [draft, { ...draft, footer: undefined }]) {
    const { body, files } = fitted(version, variant);
    const content = `${body.content}\n${mention("@&", roleId).text}`;
    if (content.length <= MAX_CONTENT_LENGTH)
      return { body: { ...body, content, allowed_mentions: { parse: [], roles: [roleId] } }, files };
  }
  return fitted(draft, variant);
}

function listed(files: readonly DraftFile[]): object[] {
  return files.map(({ name, description }, index) => ({ id: String(index), filename: name, description }));
}

/** Makes the request for an edit. Listing only the new files makes Discord drop the files that the message had. */
export function replacement(
  draft: Draft,
  variant: Variant,
): { body: { flags: number; attachments: object[] }; files: RawFile[] } {
  const { body, files } = fitted(draft, variant);
  return { body: { ...body, attachments: listed(files) }, files };
}
