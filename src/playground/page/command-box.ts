import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { CommandOption } from "../stand-in/model.js";
import { type CommandDraft, OptionType } from "./command-draft.js";
import { accept, closeCommand, fill, sendCommand, suggest } from "./command-editor.js";
import { readFiles } from "./files.js";
import { pickerTakes, pickerView } from "./picker.js";
import type { PageState } from "./state.js";

/** An empty field is this many characters wide. */
const MIN_FIELD_WIDTH = 2;

/** The composer while it holds a slash command: a field for each option. */
export function commandBoxView(state: PageState, command: CommandDraft): TemplateResult {
  const { leaf, focused, suggestions } = command;
  const lines = suggestions.map((each) => ({ view: each.name, pick: () => accept(state, command, each) }));
  const onKeyDown = (event: KeyboardEvent): void => {
    if (pickerTakes(state, event, lines)) return;
    const isEmpty = [...command.entries.values()].every(({ text }) => text === "");
    if (event.key === "Escape") closeCommand(state);
    else if (event.key === "Backspace" && isEmpty) closeCommand(state, `/${leaf.name}`);
    else if (event.key === "Enter" && !event.isComposing) void sendCommand(state, command);
    else return;
    event.preventDefault();
  };

  return html`${pickerView(state, focused?.name ?? "", lines)}
    <div class="bar">
      <span><strong>${focused?.name ?? `/${leaf.name}`}</strong> ${(focused ?? leaf).description}</span>
      <button type="button" aria-label="Cancel the command" @click=${() => closeCommand(state)}>✕</button>
    </div>
    <div class="box" @keydown=${onKeyDown}>
      <div class="command">
        <strong>/${leaf.name}</strong>
        ${leaf.options.map((option) => optionView(state, command, option))}
      </div>
      <button class="send" type="button" @click=${() => sendCommand(state, command)}>Send</button>
    </div>`;
}

function optionView(state: PageState, { entries }: CommandDraft, option: CommandOption): TemplateResult {
  const { name, required, type } = option;
  const text = entries.get(name)?.text ?? "";
  const onFocus = (): Promise<void> => suggest(state, option);
  const onInput = ({ target }: Event): void => {
    fill(state, option, { text: (target as HTMLInputElement).value });
    void suggest(state, option);
  };
  const onFile = async ({ target }: Event): Promise<void> => {
    const [file] = (await readFiles(state, (target as HTMLInputElement).files)) ?? [];
    fill(state, option, { text: file?.name ?? "", value: file });
  };
  const field =
    type === OptionType.File
      ? html`<input class="unseen" type="file" name=${name} aria-label=${name} @focus=${onFocus} @change=${onFile} /><span class="chosen">${text || "Choose…"}</span>`
      : html`<input
          name=${name}
          aria-label=${name}
          autocomplete="off"
          spellcheck="false"
          style="width: ${Math.max(MIN_FIELD_WIDTH, text.length + 1)}ch"
          .value=${live(text)}
          @focus=${onFocus}
          @input=${onInput}
        />`;
  return html`<label class="option ${required || text !== "" ? "" : "optional"}"><span>${name}</span>${field}</label>`;
}
