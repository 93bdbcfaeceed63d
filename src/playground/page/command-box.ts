import { html, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { CommandOption } from "../stand-in/command-schemas.js";
import { BOT } from "../stand-in/ids.js";
import { readFiles } from "./files.js";
import { focusComposer, focusOption } from "./focus.js";
import { pickerTakes, pickerView } from "./picker.js";
import { EMPTY_COMPOSER, type PageState, post } from "./state.js";
import {
  type OptionField,
  OptionType,
  type Suggestion,
  type UnsentCommand,
  valuesOf,
} from "./unsent-command.js";

/** An empty field is this many characters wide. */
const MIN_FIELD_WIDTH = 2;
/** With this index no suggestion is highlighted, so Enter sends the command. */
const NO_HIGHLIGHT = -1;

/** Draws the composer while it holds a slash command, with a field for each option. */
export function commandBoxView(state: PageState, command: UnsentCommand): TemplateResult {
  const { definition, focused, suggestions } = command;
  const lines = suggestions.map((each) => ({ view: each.name, pick: () => accept(state, command, each) }));
  const onKeyDown = (event: KeyboardEvent): void => {
    if (pickerTakes(state, event, lines)) return;
    const isEmpty = [...command.fields.values()].every(({ text }) => text === "");
    if (event.key === "Escape") closeCommand(state);
    else if (event.key === "Backspace" && isEmpty) closeCommand(state, `/${definition.name}`);
    else if (event.key === "Enter" && !event.isComposing) void sendCommand(state, command);
    else return;
    event.preventDefault();
  };

  return html`${pickerView(state, focused?.name ?? "", lines)}
    <div class="bar">
      <span><strong>${focused?.name ?? `/${definition.name}`}</strong> ${(focused ?? definition).description}</span>
      <button type="button" aria-label="Cancel the command" @click=${() => closeCommand(state)}>✕</button>
    </div>
    <div class="box" @keydown=${onKeyDown}>
      <div class="command">
        <strong>/${definition.name}</strong>
        ${definition.options.map((option) => optionView(state, command, option))}
      </div>
      <button class="send" type="button" @click=${() => sendCommand(state, command)}>Send</button>
    </div>`;
}

function optionView(state: PageState, { fields }: UnsentCommand, option: CommandOption): TemplateResult {
  const { name, required, type } = option;
  const text = fields.get(name)?.text ?? "";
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

export function openCommand(state: PageState, command: UnsentCommand): void {
  state.write({ ...EMPTY_COMPOSER, command });
  focusOption(firstMissing(command) ?? command.definition.options[0]);
}

function closeCommand(state: PageState, text = ""): void {
  state.write({ command: undefined, text });
  focusComposer();
}

export async function sendCommand(state: PageState, command: UnsentCommand): Promise<void> {
  const missing = firstMissing(command);
  if (missing !== undefined) {
    openCommand(state, command);
    return;
  }
  const values = valuesOf(command, (option) => fixedSuggestions(state, option));
  const sent = state.send({ kind: "command", name: command.definition.name, values });
  focusComposer();
  await sent;
  if (state.composer.command !== undefined) focusComposer();
}

function fill(state: PageState, option: CommandOption, field: OptionField): void {
  const { command } = state.composer;
  if (command === undefined) return;
  state.write({
    command: { ...command, fields: new Map(command.fields).set(option.name, field), suggestions: [] },
  });
}

function accept(state: PageState, { definition, focused }: UnsentCommand, { name, value }: Suggestion): void {
  if (focused === undefined) return;
  fill(state, focused, { text: name, value });
  focusOption(definition.options[definition.options.indexOf(focused) + 1] ?? focused);
}

/** Lists the values that the option could have. The bot is asked if the option has autocomplete. */
async function suggest(state: PageState, option: CommandOption): Promise<void> {
  const before = state.composer.command;
  if (before === undefined) return;
  const command = { ...before, focused: option, suggestions: [] };
  state.write({ command });
  const { text = "", value } = command.fields.get(option.name) ?? {};
  if (value !== undefined) return;
  const suggestions = option.autocomplete
    ? await askBot(state, command, option, text)
    : fixedSuggestions(state, option).filter(({ name }) =>
        name.toLowerCase().includes(text.trim().toLowerCase()),
      );
  // If the command has changed meanwhile, a later keystroke has asked for newer suggestions.
  if (state.composer.command !== command) return;
  state.write({ command: { ...command, suggestions } });
  if (text === "" && !option.required) state.update({ highlighted: NO_HIGHLIGHT });
}

async function askBot(
  state: PageState,
  command: UnsentCommand,
  { name }: CommandOption,
  text: string,
): Promise<readonly Suggestion[]> {
  const filled = Object.entries(valuesOf(command, (option) => fixedSuggestions(state, option)));
  const values = {
    ...Object.fromEntries(filled.filter(([, value]) => typeof value !== "object")),
    [name]: text,
  };
  const { choices = [] } = await post({
    ...state.actor,
    kind: "command",
    name: command.definition.name,
    values,
    focused: name,
  });
  return choices;
}

function firstMissing({ definition, fields }: UnsentCommand): CommandOption | undefined {
  return definition.options.find(({ name, required }) => required && !fields.get(name)?.text.trim());
}

function fixedSuggestions(
  { people, place, places }: PageState,
  option: CommandOption,
): readonly Suggestion[] {
  const signed = (sign: string, things: readonly { id: string; name: string }[]): Suggestion[] =>
    things.map(({ id, name }) => ({ name: name.startsWith(sign) ? name : sign + name, value: id }));
  const [users, roles] = [signed("@", [...people, BOT]), signed("@", place?.roles ?? [])];
  switch (option.type) {
    case OptionType.Boolean:
      return [
        { name: "True", value: true },
        { name: "False", value: false },
      ];
    case OptionType.User:
      return users;
    case OptionType.Role:
      return roles;
    case OptionType.Mentionable:
      return [...users, ...roles];
    case OptionType.Channel:
      return signed(
        "#",
        places.filter(({ kind, section }) => kind !== "dm" && section === place?.section),
      );
    default:
      return option.choices ?? [];
  }
}
