import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { ref } from "lit/directives/ref.js";
import type { PageFieldValue } from "../action-schema.js";
import type { OpenModal } from "../protocol.js";
import type { Label } from "../stand-in/component-schemas.js";
import { pickedIn, selectView } from "./controls.js";
import { readFiles } from "./files.js";
import { markdownView } from "./markdown.js";
import type { PageState } from "./state.js";

/** These are Discord's numbers for a modal's parts and for a paragraph input, and its limit on an input. */
const TEXT_DISPLAY = 10;
const SELECT = 3;
const FILE_UPLOAD = 19;
const PARAGRAPH = 2;
const MAX_INPUT_LENGTH = 4000;

export function modalView(state: PageState): unknown {
  const { modal } = state;
  if (modal === undefined) return nothing;
  const close = ({ target }: Event): void => (target as Element).closest("dialog")?.close();
  const parts = modal.components.map((part) =>
    part.type === TEXT_DISPLAY
      ? html`<div class="content">${markdownView(part.content, state.names)}</div>`
      : labelView(part),
  );
  return keyed(
    modal.id,
    html`<dialog aria-label=${modal.title} ${ref(show)} @close=${() => state.update({ modal: undefined, problem: undefined })}>
      <form @submit=${(event: SubmitEvent) => submit(state, modal, event)}>
        <h2>${modal.title}</h2>
        <div class="parts">${parts}</div>
        <footer>
          <p class="problem" role="alert">${state.problem}</p>
          <button type="button" class="button" @click=${close}>Cancel</button>
          <button type="submit" class="button primary">Submit</button>
        </footer>
      </form>
    </dialog>`,
  );
}

/** A dialog can be shown only once it is in the document. */
function show(dialog: Element | undefined): void {
  if (dialog instanceof HTMLDialogElement) queueMicrotask(() => dialog.showModal());
}

function labelView({ label, description, component }: Label): TemplateResult {
  return html`<label>
    <span class="name ${component.required === false ? "" : "required"}">${label}</span>
    ${description === undefined ? nothing : html`<small>${description}</small>`}
    ${fieldView(component)}
  </label>`;
}

function fieldView(field: Label["component"]): TemplateResult {
  const { custom_id: name, required = true } = field;
  if (field.type === SELECT) return selectView(field);
  if (field.type === FILE_UPLOAD) {
    return html`<input type="file" name=${name} ?required=${required} ?multiple=${(field.max_values ?? 1) > 1} />`;
  }
  const { value = "", placeholder = "", max_length: max = MAX_INPUT_LENGTH } = field;
  return field.style === PARAGRAPH
    ? html`<textarea name=${name} placeholder=${placeholder} maxlength=${max} spellcheck="false" ?required=${required} .value=${value}></textarea>`
    : html`<input name=${name} placeholder=${placeholder} maxlength=${max} autocomplete="off" ?required=${required} .value=${value} />`;
}

async function submit(state: PageState, { id }: OpenModal, event: SubmitEvent): Promise<void> {
  event.preventDefault();
  const form = event.target as HTMLFormElement;
  const values = new Map<string, PageFieldValue>();
  for (const field of Array.from(form.querySelectorAll<HTMLInputElement | HTMLSelectElement>("[name]"))) {
    const value =
      field instanceof HTMLSelectElement
        ? pickedIn(field)
        : field.files
          ? await readFiles(state, field.files)
          : field.value;
    if (value === undefined) return;
    values.set(field.name, value);
  }
  event.submitter?.toggleAttribute("disabled", true);
  const wasTaken = await state.act({ kind: "submit", modalId: id, values: Object.fromEntries(values) });
  event.submitter?.toggleAttribute("disabled", false);
  // A refused form stays open with all that was typed.
  if (wasTaken) form.closest("dialog")?.close();
}
