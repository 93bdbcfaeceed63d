// The page bundles this file, so it must import nothing from Node.
import type { Attachment, Message } from "./model.js";

/** Discord shows these formats in an embed. */
const IMAGE_NAME = /\.(png|jpe?g|gif|webp)$/i;

export function isImage(name: string): boolean {
  return IMAGE_NAME.test(name);
}

/** The prefix is the older way to mark a spoiler, and Discord still honours it. */
export function isSpoiler({ name, isMarkedSpoiler }: Attachment): boolean {
  return isMarkedSpoiler ?? name.startsWith("SPOILER_");
}

export function fileUrl(origin: string, { id, name }: Attachment): string {
  return `${origin}/attachments/${id}/${encodeURIComponent(name)}`;
}

export function fileShownAt(url: string | undefined, files: readonly Attachment[]): Attachment | undefined {
  return files.find(({ name }) => isImage(name) && url === `attachment://${name}`);
}

/** Discord lists a message's files without those that an embed shows. */
export function listedFiles({ attachments, embeds, hidesEmbeds }: Message): Attachment[] {
  const pictures = hidesEmbeds ? [] : embeds.flatMap(({ image, thumbnail }) => [image, thumbnail]);
  return attachments.filter((file) => pictures.every((each) => fileShownAt(each?.url, attachments) !== file));
}
