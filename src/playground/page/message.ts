import "@skyra/discord-components-core/discord-command.js";
import "@skyra/discord-components-core/discord-message.js";
import "@skyra/discord-components-core/discord-messages.js";
import "@skyra/discord-components-core/discord-reply.js";
import { html, nothing, type TemplateResult } from "lit";
import { fileShownAt, fileUrl, isImage, listedFiles } from "../stand-in/attachments.js";
import type { AnsweredInteraction, Attachment, Message } from "../stand-in/model.js";
import type { Embed } from "../stand-in/schemas.js";
import { avatarOf } from "./avatar.js";
import { rowView } from "./controls.js";
import { linkView, markdownView, type Names, plainTextOf } from "./markdown.js";
import { editorView, toolsView } from "./message-tools.js";
import { pictureView } from "./picture.js";
import type { PageState } from "./state.js";
import { formatTime } from "./time.js";

/** This many characters fit on the line above a reply. */
const PREVIEW_LENGTH = 70;

export function messageView(
  state: PageState,
  message: Message,
  repliedTo: Message | undefined,
): TemplateResult {
  const { id, author, interaction, attachments } = message;
  const isPrivate = interaction?.isPrivate === true;
  const isEditing = state.editingId === id;
  const embeds = message.hidesEmbeds ? [] : message.embeds;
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
    .highlight=${message.pings.some((pinged) => pinged === state.person?.id || state.person?.roleIds?.includes(pinged))}
    .dismissMessageClicked=${() => state.dismiss(message)}
    @contextmenu=${onContextMenu}
  >
    ${repliedTo === undefined ? commandView(interaction) : replyView(repliedTo, state.names)}
    ${isEditing ? editorView(state, message) : contentView(message, state.names)}
    ${listedFiles(message).map((file) => (isImage(file.name) ? pictureView(state, file) : fileView(file)))}
    ${embeds.map((embed) => embedView(embed, attachments, state.names))}
    ${message.rows.map((row) => rowView(state, message, row))}
    ${threadView(state, message)}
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
  const words = plainTextOf(content || (embeds[0]?.title ?? ""), names) || "…";
  return html`<discord-reply slot="reply" .author=${author.name} .avatar=${avatarOf(author)} .bot=${author.isBot}
    >${words.length > PREVIEW_LENGTH ? `${words.slice(0, PREVIEW_LENGTH)}…` : words}</discord-reply
  >`;
}

function threadView(state: PageState, { id, threadName }: Message): TemplateResult | typeof nothing {
  if (threadName === undefined) return nothing;
  return html`<button type="button" class="thread-link" @click=${() => state.go({ placeId: id })}>
    <b>${threadName}</b><small>Open the thread ›</small>
  </button>`;
}

function commandView(interaction: AnsweredInteraction | undefined): TemplateResult | typeof nothing {
  if (interaction?.commandName === undefined) return nothing;
  const { user, commandName } = interaction;
  return html`<discord-command slot="reply" .author=${user.name} .avatar=${avatarOf(user)} .command=${commandName}></discord-command>`;
}

function fileView(file: Attachment): TemplateResult {
  const size = `${file.sizeBytes.toLocaleString("en")} ${file.sizeBytes === 1 ? "byte" : "bytes"}`;
  return html`<div class="file"><a href=${fileUrl(".", file)} target="_blank">${file.name}</a><small>${size}</small></div>`;
}

/** The page loads nothing from elsewhere, so it shows only pictures that came with the message. */
function imageView(
  file: Attachment | undefined,
  kind: "image" | "thumbnail",
): TemplateResult | typeof nothing {
  if (file === undefined) return nothing;
  return html`<a class=${kind} href=${fileUrl(".", file)} target="_blank"><img src=${fileUrl(".", file)} alt=${file.name} /></a>`;
}

function embedView(embed: Embed, files: readonly Attachment[], names: Names): TemplateResult {
  const { author, title, url = "", description, fields = [], footer, timestamp, color } = embed;
  const part = (kind: string, text: string | undefined): unknown =>
    text ? html`<div class="${kind} content">${markdownView(text, names)}</div>` : nothing;
  const foot = [footer?.text, timestamp && formatTime(Date.parse(timestamp))].filter(Boolean).join(" • ");
  const edge = color === undefined ? "" : `border-left-color: #${color.toString(16).padStart(6, "0")}`;
  return html`<div class="embed" style=${edge}>
    ${imageView(fileShownAt(embed.thumbnail?.url, files), "thumbnail")}
    ${author === undefined ? nothing : html`<div class="name">${author.name}</div>`}
    ${linkView(url, part("title", title))}
    ${part("description", description)}
    <div class="fields" ?hidden=${fields.length === 0}>
      ${fields.map(({ name, value, inline }) => html`<div class=${inline ? "inline" : ""}>${part("name", name)}${part("value", value)}</div>`)}
    </div>
    ${imageView(fileShownAt(embed.image?.url, files), "image")}
    ${foot === "" ? nothing : html`<footer>${foot}</footer>`}
  </div>`;
}
