// The picker is the list above the composer, which offers commands or an option's values.
import { html, nothing, type TemplateResult } from "lit";
import type { PageState } from "./state.js";

export interface PickerLine {
  readonly view: TemplateResult | string;
  pick(): void;
}

export function pickerView(
  state: PageState,
  title: string,
  lines: readonly PickerLine[],
): TemplateResult | typeof nothing {
  if (lines.length === 0) return nothing;
  // Pressing on the list must not take the focus from the field that it belongs to.
  return html`<div class="picker" role="listbox" aria-label=${title} @mousedown=${(event: Event) => event.preventDefault()}>
    <h2>${title}</h2>
    ${lines.map(({ view, pick }, index) => html`<div role="option" aria-selected=${index === state.highlighted} @click=${pick}>${view}</div>`)}
  </div>`;
}

/** Handles a key if it is meant for the picker, and returns whether it was. */
export function pickerTakes(state: PageState, event: KeyboardEvent, lines: readonly PickerLine[]): boolean {
  const { key, shiftKey, isComposing } = event;
  const marked = lines[state.highlighted];
  if (lines.length === 0 || shiftKey || isComposing) return false;
  if (key === "ArrowDown" || key === "ArrowUp") {
    const next = key === "ArrowDown" ? state.highlighted + 1 : Math.max(state.highlighted, 0) - 1;
    state.update({ highlighted: (next + lines.length) % lines.length });
    document.querySelector('.picker [aria-selected="true"]')?.scrollIntoView({ block: "nearest" });
  } else if ((key === "Tab" || key === "Enter") && marked !== undefined) {
    marked.pick();
  } else {
    return false;
  }
  event.preventDefault();
  return true;
}
