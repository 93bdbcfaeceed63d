import "@skyra/discord-components-core/discord-command.js";
import "@skyra/discord-components-core/discord-message.js";
import "@skyra/discord-components-core/discord-messages.js";
import "@skyra/discord-components-core/discord-reply.js";
import { html, nothing, type TemplateResult } from "lit";
import type { Attachment, Cause, Message } from "../stand-in/model.js";
import { avatarOf } from "./avatar.js";
import { rowView } from "./controls.js";
import { embedView, imageView, pictureOf } from "./embed.js";
import { urlOf } from "./files.js";
import { markdownView, type Names, wordsOf } from "./markdown.js";
import { editorView, toolsView } from "./message-tools.js";
import type { PageState } from "./state.js";
import { formatTime } from "./time.js";

/** What fits on the line above a reply. */
const PREVIEW_LENGTH = 70;
const IMAGE_NAME = /\.(png|jpe?g|gif|webp)$/i;

export function messageView(
  state: PageState,
  message: Message,
  repliedTo: Message | undefined,
): TemplateResult {
  const { id, author, interaction, attachments } = message;
  const isPrivate = interaction?.isPrivate === true;
  const isEditing = state.editingId === id;
  const embeds = message.hidesEmbeds ? [] : message.embeds;
  const inEmbeds = embeds.flatMap(({ image, thumbnail }) => [
    pictureOf(image, attachments),
    pictureOf(thumbnail, attachments),
  ]);
  const onContextMenu = (event: Event): void => {
    if (isPrivate || isEditing || getSelection()?.isCollapsed === false) return;
    event.preventDefault();
    state.update({ menuId: id });
  };
  return html`<discord-message
    class=${author.isBot ? "from-bot" : "from-person"}
    .author=${author.name}
    .avatar=${avatarOf(author)}
    .bot=${author.isBot}
    .timestamp=${formatTime(message.createdAtMs, "t")}
    .ephemeral=${isPrivate}
    .highlight=${message.pings.includes(state.person?.id ?? "")}
    .dismissMessageClicked=${() => state.dismiss(message)}
    @contextmenu=${onContextMenu}
  >
    ${repliedTo === undefined ? commandView(interaction) : replyView(repliedTo, state.names)}
    ${isEditing ? editorView(state, message) : contentView(message, state.names)}
    ${attachments.filter((file) => !inEmbeds.includes(file)).map(fileView)}
    ${embeds.map((embed) => embedView(embed, attachments, state.names))}
    ${message.rows.map((row) => rowView(state, message, row))}
    ${isPrivate || isEditing ? nothing : toolsView(state, message)}
  </discord-message>`;
}

function contentView({ author, content, isLoading, editedAtMs }: Message, names: Names): TemplateResult {
  if (isLoading) return html`<div class="content thinking">${author.name} is thinking…</div>`;
  const mark =
    editedAtMs === undefined || content === "" ? nothing : html`<span class="edited">(edited)</span>`;
  return html`<div class="content">${markdownView(content, names)}${mark}</div>`;
}

function replyView({ author, content, embeds }: Message, names: Names): TemplateResult {
  const words = wordsOf(content || (embeds[0]?.title ?? ""), names) || "…";
  return html`<discord-reply slot="reply" .author=${author.name} .avatar=${avatarOf(author)} .bot=${author.isBot}
    >${words.length > PREVIEW_LENGTH ? `${words.slice(0, PREVIEW_LENGTH)}…` : words}</discord-reply
  >`;
}

function commandView(cause: Cause | undefined): TemplateResult | typeof nothing {
  if (cause?.commandName === undefined) return nothing;
  const { user, commandName } = cause;
  return html`<discord-command slot="reply" .author=${user.name} .avatar=${avatarOf(user)} .command=${commandName}></discord-command>`;
}

function fileView(file: Attachment): unknown {
  if (IMAGE_NAME.test(file.name)) return imageView(file, "image");
  const size = `${file.sizeBytes.toLocaleString("en")} ${file.sizeBytes === 1 ? "byte" : "bytes"}`;
  return html`<div class="file"><a href=${urlOf(file)} target="_blank">${file.name}</a><small>${size}</small></div>`;
}
