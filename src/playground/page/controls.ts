// This file draws the buttons and selects under a message.
import { html, nothing, type TemplateResult } from "lit";
import type { Button, ComponentRow, Select } from "../stand-in/component-schemas.js";
import type { Message } from "../stand-in/model.js";
import { linkView } from "./markdown.js";
import type { PageState } from "./state.js";

const BUTTON_STYLES = [undefined, "primary", "secondary", "success", "danger"];

export function rowView(state: PageState, message: Message, { components }: ComponentRow): TemplateResult {
  const views = components.map((each) =>
    each.type === 2 ? buttonView(state, message, each) : menuView(state, message, each),
  );
  return html`<div class="row">${views}</div>`;
}

export function selectView(select: Select, onChange?: (event: Event) => unknown): TemplateResult {
  const {
    custom_id: name,
    options,
    placeholder = "Make a selection",
    max_values: max = 1,
    disabled,
  } = select;
  const hasDefault = options.some((option) => option.default);
  return html`<select name=${name} aria-label=${onChange === undefined ? nothing : placeholder} ?multiple=${max > 1} ?disabled=${disabled} @change=${onChange}>
    ${max > 1 ? nothing : html`<option value="" ?hidden=${select.required !== false} ?selected=${!hasDefault}>${placeholder}</option>`}
    ${options.map(
      (option) =>
        html`<option value=${option.value} ?selected=${option.default}>${option.label}${option.description ? ` · ${option.description}` : ""}</option>`,
    )}
  </select>`;
}

export function pickedIn(select: HTMLSelectElement): string[] {
  return Array.from(select.selectedOptions, ({ value }) => value).filter((value) => value !== "");
}

function buttonView(state: PageState, { id }: Message, button: Button): TemplateResult {
  const { style, emoji, label, url, disabled, custom_id: customId = "" } = button;
  const text = [emoji?.name, label].filter(Boolean).join(" ");
  if (url !== undefined) return linkView(url, html`<span class="button">${text} ↗</span>`);
  const press = (): Promise<boolean> => state.act({ kind: "press", messageId: id, customId });
  return html`<button type="button" class="button ${BUTTON_STYLES[style]}" ?disabled=${disabled} @click=${press}>${text}</button>`;
}

function menuView(state: PageState, { id }: Message, select: Select): TemplateResult {
  const onChange = async ({ target }: Event): Promise<void> => {
    const element = target as HTMLSelectElement;
    await state.act({ kind: "pick", messageId: id, customId: select.custom_id, values: pickedIn(element) });
    // The select goes back to the bot's default, so that the same option can be picked again.
    if (!element.multiple) element.form?.reset();
  };
  return html`<form>${selectView(select, onChange)}</form>`;
}
