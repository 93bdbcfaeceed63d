// An unsent command is a slash command that a person is still filling in.
import type { PageOptionValue } from "../action-schema.js";
import type { Command, CommandOption } from "../stand-in/command-schemas.js";

/** These are Discord's numbers for the types of command and option. discord-api-types is too large to bundle. */
export const CommandType = { Slash: 1, Message: 3 } as const;
export const OptionType = {
  Subcommand: 1,
  Group: 2,
  String: 3,
  Integer: 4,
  Boolean: 5,
  User: 6,
  Channel: 7,
  Role: 8,
  Mentionable: 9,
  Number: 10,
  File: 11,
} as const;

/** Each subcommand is a slash command of its own here, with a whole name such as "challenge create". */
export interface SlashCommand {
  readonly name: string;
  readonly description: string;
  readonly options: readonly CommandOption[];
}

export interface Suggestion {
  readonly name: string;
  readonly value: string | number | boolean;
}

export interface OptionField {
  readonly text: string;
  /** The value is set once a suggestion or a file is picked. */
  readonly value?: PageOptionValue;
}

export interface UnsentCommand {
  readonly definition: SlashCommand;
  readonly fields: ReadonlyMap<string, OptionField>;
  readonly focused?: CommandOption;
  readonly suggestions: readonly Suggestion[];
}

export function slashCommandsIn(commands: readonly Command[]): SlashCommand[] {
  const flatten = ({ name, description, options = [] }: Command | CommandOption): SlashCommand[] =>
    options.some(({ type }) => type === OptionType.Subcommand || type === OptionType.Group)
      ? options.flatMap((inner) => flatten({ ...inner, name: `${name} ${inner.name}` }))
      : [{ name, description, options }];
  return commands.filter(({ type = CommandType.Slash }) => type === CommandType.Slash).flatMap(flatten);
}

/** Returns the commands to offer for the typed text. Commands that start with the text come first. */
export function matching(definitions: readonly SlashCommand[], text: string): SlashCommand[] {
  if (!text.startsWith("/") || text.includes("\n")) return [];
  const typed = text.slice(1).toLowerCase();
  const rank = ({ name }: SlashCommand): number =>
    name === typed.trim() ? 0 : name.startsWith(typed) ? 1 : 2;
  return definitions
    .filter(({ name }) => ` ${name} `.includes(` ${typed}`))
    .sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name));
}

/**
 * Reads a typed line as Discord's client does: `name:value` fills that option, and text before any name fills
 * the first option. A line that has a backtick or a line break is a plain message, and gives `undefined`.
 */
export function parseLine(definitions: readonly SlashCommand[], text: string): UnsentCommand | undefined {
  const line = text.trim();
  const definition = definitions.find(({ name }) => `${line} `.toLowerCase().startsWith(`/${name} `));
  if (definition === undefined || /[\n`]/.test(line)) return undefined;
  const fields = new Map<string, OptionField>();
  let name = definition.options[0]?.name;
  for (const word of line.slice(definition.name.length + 1).match(/\s+\S+/g) ?? []) {
    const named = definition.options.find((option) => word.trimStart().startsWith(`${option.name}:`));
    name = named?.name ?? name;
    if (name === undefined) return undefined;
    const more = named === undefined ? word : word.trimStart().slice(name.length + 1);
    fields.set(name, { text: `${fields.get(name)?.text ?? ""}${more}`.trimStart() });
  }
  return { definition, fields, suggestions: [] };
}

/** `known` gives an option's fixed suggestions, so that a name typed in full counts as picked. */
export function valuesOf(
  { definition, fields }: UnsentCommand,
  known: (option: CommandOption) => readonly Suggestion[],
): Record<string, PageOptionValue> {
  const values = definition.options.flatMap((option) => {
    const { text = "", value } = fields.get(option.name) ?? {};
    if (text.trim() === "") return [];
    const typed = text.trim().replace(/^[@#]/, "").toLowerCase();
    const named = known(option).find((each) =>
      [each.name, String(each.value)].some((name) => name.replace(/^[@#]/, "").toLowerCase() === typed),
    );
    const isNumber =
      (option.type === OptionType.Integer || option.type === OptionType.Number) &&
      Number.isFinite(Number(text));
    return [[option.name, value ?? named?.value ?? (isNumber ? Number(text) : text)]];
  });
  return Object.fromEntries(values);
}
