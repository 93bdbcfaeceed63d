import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { PageFile } from "../action-schema.js";
import { commandBoxView, openCommand, sendCommand } from "./command-box.js";
import { readFiles } from "./files.js";
import { focusComposer, isSendKey } from "./focus.js";
import { type PickerLine, pickerTakes, pickerView } from "./picker.js";
import { titleOf } from "./sidebars.js";
import type { PageState } from "./state.js";
import { matching, parseLine, type SlashCommand, slashCommandsIn } from "./unsent-command.js";

/** The box grows with its text up to this many lines, and then scrolls. */
const MAX_ROWS = 16;

export function rowsFor(text: string): number {
  return Math.min(MAX_ROWS, text.split("\n").length);
}

export async function attach(state: PageState, given: FileList | null | undefined): Promise<void> {
  const files = (await readFiles(state, given)) ?? [];
  state.write({ files: [...state.composer.files, ...files] });
  focusComposer();
}

export function composerView(state: PageState): TemplateResult {
  const { command } = state.composer;
  return html`<div class="composer">
    <p class="problem" role="alert">${state.modal === undefined ? state.problem : nothing}</p>
    ${command === undefined ? messageBoxView(state) : commandBoxView(state, command)}
  </div>`;
}

function messageBoxView(state: PageState): TemplateResult {
  const { text, replyTo, files } = state.composer;
  // A slash command can be neither a reply nor a message with files.
  const definitions = replyTo === undefined && files.length === 0 ? slashCommandsIn(state.commands) : [];
  const matches = matching(definitions, text);
  const lines = matches.map((definition) => commandLine(state, definition));
  const send = (): void => {
    const command = parseLine(definitions, text);
    if (command !== undefined) void sendCommand(state, command);
    else if (text.trim() !== "" || files.length > 0)
      void state.send({ kind: "say", content: text, replyToId: replyTo?.id, files: [...files] });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const isTypedOut = text.trim() === `/${matches[state.highlighted]?.name}`;
    if (!(isTypedOut && isSendKey(event)) && pickerTakes(state, event, lines)) return;
    if (event.key === "Escape") state.write(lines.length > 0 ? { text: "" } : { replyTo: undefined });
    if (!isSendKey(event)) return;
    event.preventDefault();
    send();
  };
  const onPaste = (event: ClipboardEvent): void => {
    if (!event.clipboardData?.files.length) return;
    event.preventDefault();
    void attach(state, event.clipboardData.files);
  };
  const onFiles = async ({ target }: Event): Promise<void> => {
    const input = target as HTMLInputElement;
    await attach(state, input.files);
    // Otherwise choosing the same file again would not count as a change.
    input.value = "";
  };
  const replying = html`<div class="bar">
    <span>Replying to <strong>${replyTo?.author.name}</strong></span>
    <button type="button" aria-label="Cancel the reply" @click=${() => state.write({ replyTo: undefined })}>✕</button>
  </div>`;

  return html`${pickerView(state, "Commands", lines)}
    ${replyTo === undefined ? nothing : replying}
    ${files.map((file) => attachedView(state, file))}
    <div class="box">
      <label class="attach" title="Attach files">+<input class="unseen" type="file" multiple aria-label="Attach files" @change=${onFiles} /></label>
      <textarea
        aria-label="Message"
        placeholder="Message ${titleOf(state.place)} as ${state.person?.name}"
        spellcheck="false"
        autofocus
        rows=${rowsFor(text)}
        .value=${live(text)}
        @input=${({ target }: Event) => state.write({ text: (target as HTMLTextAreaElement).value })}
        @keydown=${onKeyDown}
        @paste=${onPaste}
      ></textarea>
      <button class="send" type="button" @click=${send}>Send</button>
    </div>`;
}

function commandLine(state: PageState, definition: SlashCommand): PickerLine {
  const required = definition.options.filter((option) => option.required);
  const optionalCount = definition.options.length - required.length;
  return {
    view: html`<div>
        <strong>/${definition.name}</strong>
        ${required.map(({ name }) => html`<kbd>${name}</kbd>`)}
        ${optionalCount === 0 ? nothing : html`<small>+${optionalCount} optional</small>`}
      </div>
      <small>${definition.description}</small>`,
    pick: () => openCommand(state, { definition, fields: new Map(), suggestions: [] }),
  };
}

function attachedView(state: PageState, file: PageFile): TemplateResult {
  const remove = (): void => state.write({ files: state.composer.files.filter((other) => other !== file) });
  return html`<div class="bar">
    <span>Attached <strong>${file.name}</strong></span>
    <button type="button" aria-label="Remove ${file.name}" @click=${remove}>✕</button>
  </div>`;
}
