import { html, nothing, type TemplateResult } from "lit";
import { fileUrl, isSpoiler } from "../stand-in/attachments.js";
import type { Attachment } from "../stand-in/model.js";
import type { PageState } from "./state.js";

/** The ids of the spoilers that have been clicked. A picture that replaces one has a new id, and is covered again. */
const uncoveredIds = new Set<string>();

/** Shows a picture that is attached to a message, with its alt text. */
export function pictureView(state: PageState, file: Attachment): TemplateResult {
  const { id, name, description } = file;
  const url = fileUrl(".", file);
  const isCovered = isSpoiler(file) && !uncoveredIds.has(id);
  const uncover = (): void => {
    uncoveredIds.add(id);
    state.update({});
  };
  return html`<div class="picture">
    <a href=${url} target="_blank" ?inert=${isCovered}><img src=${url} alt=${description ?? name} title=${description ?? nothing} /></a>
    ${isCovered ? html`<button class="cover" @click=${uncover}><span>SPOILER</span></button>` : nothing}
  </div>`;
}
