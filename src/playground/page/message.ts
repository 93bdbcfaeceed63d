import "@skyra/discord-components-core/discord-action-row.js";
import "@skyra/discord-components-core/discord-attachments.js";
import "@skyra/discord-components-core/discord-button.js";
import "@skyra/discord-components-core/discord-command.js";
import "@skyra/discord-components-core/discord-file-attachment.js";
import "@skyra/discord-components-core/discord-mention.js";
import "@skyra/discord-components-core/discord-message.js";
import "@skyra/discord-components-core/discord-messages.js";
import "@skyra/discord-components-core/discord-reply.js";
import { html, nothing, type TemplateResult } from "lit";
import { BOT } from "../stand-in/ids.js";
import type { Attachment, ButtonRow, Message, User } from "../stand-in/model.js";
import { markdownView } from "./markdown.js";

const BUTTON_TYPES = [undefined, "primary", "secondary", "success", "destructive"];
/** What fits on the line above a reply. */
const PREVIEW_LENGTH = 70;

export interface MessageActions {
  reply(message: Message): void;
  press(message: Message, customId: string): void;
  dismiss(message: Message): void;
}

export function messageView(
  message: Message,
  repliedTo: Message | undefined,
  actions: MessageActions,
): TemplateResult {
  const { author, interaction } = message;
  const isPrivate = interaction?.isPrivate === true;
  const time = new Date(message.createdAtMs).toLocaleTimeString([], { hour: "numeric", minute: "2-digit" });
  return html`<discord-message
    class=${author.isBot ? "from-bot" : "from-person"}
    .author=${author.name}
    .avatar=${avatarOf(author)}
    .bot=${author.isBot}
    .timestamp=${time}
    .ephemeral=${isPrivate}
    .dismissMessageClicked=${() => actions.dismiss(message)}
  >
    ${repliedTo === undefined ? nothing : replyView(repliedTo)}
    ${interaction?.commandName === undefined ? nothing : commandView(interaction.user, interaction.commandName)}
    <div class="content">${markdownView(message.content)}</div>
    ${message.attachments.map((file) => fileView(message, file))}
    ${message.rows.map((row) => rowView(row, (customId) => actions.press(message, customId)))}
    ${isPrivate ? nothing : html`<button class="reply" type="button" @click=${() => actions.reply(message)}>↩ Reply</button>`}
  </discord-message>`;
}

function replyView({ author, content }: Message): TemplateResult {
  const words =
    content
      .replaceAll(`<@${BOT.id}>`, `@${BOT.name}`)
      .replace(/```|\*\*|^-# .*/gm, "")
      .replace(/\s+/g, " ")
      .trim() || "…";
  return html`<discord-reply slot="reply" .author=${author.name} .avatar=${avatarOf(author)} .bot=${author.isBot}
    >${words.length > PREVIEW_LENGTH ? `${words.slice(0, PREVIEW_LENGTH)}…` : words}</discord-reply
  >`;
}

function commandView(user: User, name: string): TemplateResult {
  return html`<discord-command slot="reply" .author=${user.name} .avatar=${avatarOf(user)} .command=${name}></discord-command>`;
}

function fileView(message: Message, { id, name, sizeBytes }: Attachment): TemplateResult {
  return html`<discord-file-attachment
    slot="attachments"
    target="_blank"
    bytes-unit="bytes"
    .name=${name}
    .bytes=${sizeBytes}
    .href=${`files/${message.id}/${id}`}
  ></discord-file-attachment>`;
}

function rowView({ components }: ButtonRow, press: (customId: string) => void): TemplateResult {
  const buttons = components
    .filter((each) => each.type === 2)
    .map(
      ({ style, label, custom_id: customId = "" }) =>
        html`<discord-button .type=${BUTTON_TYPES[style] ?? "secondary"} @click=${() => press(customId)}>${label}</discord-button>`,
    );
  return html`<discord-attachments slot="components"><discord-action-row>${buttons}</discord-action-row></discord-attachments>`;
}

/** Drawn here, because the components' own avatars come from Discord's servers. */
function avatarOf({ name, isBot }: User): string {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 40">
    <rect width="40" height="40" fill="${isBot ? "#b4530a" : "#248046"}"/>
    <text x="20" y="27" fill="#fff" font-family="sans-serif" font-size="20" text-anchor="middle">${name.match(/\w/)?.[0] ?? ""}</text>
  </svg>`;
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}
