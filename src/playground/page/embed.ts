import { html, nothing, type TemplateResult } from "lit";
import type { Attachment, Embed } from "../stand-in/model.js";
import { urlOf } from "./files.js";
import { linkView, markdownView, type Names } from "./markdown.js";
import { formatTime } from "./time.js";

/** The page loads nothing from elsewhere, so it shows only pictures that came with the message. */
export function pictureOf(picture: Embed["image"], files: readonly Attachment[]): Attachment | undefined {
  return files.find(({ name }) => picture?.url === `attachment://${name}`);
}

export function imageView(
  file: Attachment | undefined,
  kind: "image" | "thumbnail",
): TemplateResult | typeof nothing {
  if (file === undefined) return nothing;
  return html`<a class=${kind} href=${urlOf(file)} target="_blank"><img src=${urlOf(file)} alt=${file.name} /></a>`;
}

export function embedView(embed: Embed, files: readonly Attachment[], names: Names): TemplateResult {
  const { author, title, url = "", description, fields = [], footer, timestamp, color } = embed;
  const part = (kind: string, text: string | undefined): unknown =>
    text ? html`<div class="${kind} content">${markdownView(text, names)}</div>` : nothing;
  const foot = [footer?.text, timestamp && formatTime(Date.parse(timestamp))].filter(Boolean).join(" • ");
  const edge = color === undefined ? "" : `border-left-color: #${color.toString(16).padStart(6, "0")}`;
  return html`<div class="embed" style=${edge}>
    ${imageView(pictureOf(embed.thumbnail, files), "thumbnail")}
    ${author === undefined ? nothing : html`<div class="name">${author.name}</div>`}
    ${linkView(url, part("title", title))}
    ${part("description", description)}
    <div class="fields" ?hidden=${fields.length === 0}>
      ${fields.map(({ name, value, inline }) => html`<div class=${inline ? "inline" : ""}>${part("name", name)}${part("value", value)}</div>`)}
    </div>
    ${imageView(pictureOf(embed.image, files), "image")}
    ${foot === "" ? nothing : html`<footer>${foot}</footer>`}
  </div>`;
}
