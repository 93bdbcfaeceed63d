// This file draws what a person can do to a message: reply, edit, delete, and use the commands under Apps.
import { html, nothing, type TemplateResult } from "lit";
import { ref } from "lit/directives/ref.js";
import { BOT } from "../stand-in/ids.js";
import type { Message } from "../stand-in/model.js";
import { rowsFor } from "./composer.js";
import { focusComposer, isSendKey } from "./focus.js";
import type { PageState } from "./state.js";
import { CommandType } from "./unsent-command.js";

export function toolsView(state: PageState, message: Message): TemplateResult {
  const { id: messageId, author } = message;
  const { person, place } = state;
  const isOwn = author.id === person?.id;
  const moderates = person?.isModerator && place?.section === state.places[0]?.section;
  const apps = state.commands.filter(({ type }) => type === CommandType.Message);
  const isMenuOpen = state.menuId === messageId;
  const tool = (label: string, use: (event: Event) => unknown): TemplateResult =>
    html`<button type="button" @click=${use}>${label}</button>`;
  const reply = (): void => {
    state.write({ replyTo: message, command: undefined });
    focusComposer();
  };
  const toggleMenu = (event: Event): void => {
    // A click that reaches the document closes the menu.
    event.stopPropagation();
    state.update({ menuId: isMenuOpen ? undefined : messageId });
  };
  const menu = html`<div class="menu" role="menu">
    ${apps.map(({ name }) => html`<button type="button" role="menuitem" @click=${() => state.act({ kind: "menu", messageId, name })}>${name}</button>`)}
  </div>`;

  return html`<div class="tools ${isMenuOpen ? "open" : ""}">
    ${tool("↩ Reply", reply)}
    ${isOwn ? tool("Edit", () => state.update({ editingId: messageId })) : nothing}
    ${isOwn || moderates ? tool("Delete message", () => state.act({ kind: "delete", messageId })) : nothing}
    ${apps.length === 0 ? nothing : tool("Apps ▾", toggleMenu)}
    ${isMenuOpen ? menu : nothing}
  </div>`;
}

export function editorView(state: PageState, { id, content }: Message): TemplateResult {
  const text = content.replace(new RegExp(`^<@${BOT.id}>`), `@${BOT.name}`);
  const stop = (): void => {
    state.update({ editingId: undefined });
    focusComposer();
  };
  const save = async (): Promise<void> => {
    const edited = document.querySelector<HTMLTextAreaElement>(".editor textarea")?.value ?? text;
    if (edited === text || (await state.act({ kind: "edit", messageId: id, content: edited }))) stop();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Escape") stop();
    if (!isSendKey(event)) return;
    event.preventDefault();
    void save();
  };
  const onInput = ({ target }: Event): void => {
    if (target instanceof HTMLTextAreaElement) target.rows = rowsFor(target.value);
  };
  return html`<div class="editor">
    <textarea aria-label="New text" spellcheck="false" rows=${rowsFor(text)} .value=${text} ${ref(focusSoon)} @keydown=${onKeyDown} @input=${onInput}></textarea>
    <small>Escape to <button type="button" class="link" @click=${stop}>cancel</button> • Enter to <button type="button" class="link" @click=${save}>save</button></small>
  </div>`;
}

/** An element can take the focus only once it is in the document. */
function focusSoon(element: Element | undefined): void {
  if (element instanceof HTMLElement) queueMicrotask(() => element.focus());
}
