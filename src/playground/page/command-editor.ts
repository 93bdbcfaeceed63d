// What typing, picking and sending do to the slash command in the composer.
import { BOT } from "../stand-in/ids.js";
import type { CommandOption } from "../stand-in/model.js";
import { type CommandDraft, type Entry, OptionType, type Suggestion, valuesOf } from "./command-draft.js";
import { focusComposer, focusOption } from "./focus.js";
import { post } from "./post.js";
import { EMPTY_DRAFT, type PageState } from "./state.js";

/** No line is marked, so Enter sends the command. */
const NONE = -1;

export function openCommand(state: PageState, command: CommandDraft): void {
  state.write({ ...EMPTY_DRAFT, command });
  focusOption(firstMissing(command) ?? command.leaf.options[0]);
}

export function closeCommand(state: PageState, text = ""): void {
  state.write({ command: undefined, text });
  focusComposer();
}

export async function sendCommand(state: PageState, command: CommandDraft): Promise<void> {
  const missing = firstMissing(command);
  if (missing !== undefined) {
    openCommand(state, command);
    return;
  }
  const values = valuesOf(command, (option) => fixedSuggestions(state, option));
  const sent = state.send({ kind: "command", name: command.leaf.name, values });
  focusComposer();
  await sent;
  if (state.draft.command !== undefined) focusComposer();
}

export function fill(state: PageState, option: CommandOption, entry: Entry): void {
  const { command } = state.draft;
  if (command === undefined) return;
  state.write({
    command: { ...command, entries: new Map(command.entries).set(option.name, entry), suggestions: [] },
  });
}

export function accept(state: PageState, { leaf, focused }: CommandDraft, { name, value }: Suggestion): void {
  if (focused === undefined) return;
  fill(state, focused, { text: name, value });
  focusOption(leaf.options[leaf.options.indexOf(focused) + 1] ?? focused);
}

/** Lists what the option could be, asking the bot if it has autocomplete. */
export async function suggest(state: PageState, option: CommandOption): Promise<void> {
  const before = state.draft.command;
  if (before === undefined) return;
  const command = { ...before, focused: option, suggestions: [] };
  state.write({ command });
  const { text = "", value } = command.entries.get(option.name) ?? {};
  if (value !== undefined) return;
  const suggestions = option.autocomplete
    ? await askBot(state, command, option, text)
    : fixedSuggestions(state, option).filter(({ name }) =>
        name.toLowerCase().includes(text.trim().toLowerCase()),
      );
  // A later keystroke has asked again.
  if (state.draft.command !== command) return;
  state.write({ command: { ...command, suggestions } });
  if (text === "" && !option.required) state.update({ highlighted: NONE });
}

async function askBot(
  state: PageState,
  command: CommandDraft,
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
    name: command.leaf.name,
    values,
    focused: name,
  });
  return choices;
}

function firstMissing({ leaf, entries }: CommandDraft): CommandOption | undefined {
  return leaf.options.find(({ name, required }) => required && !entries.get(name)?.text.trim());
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
