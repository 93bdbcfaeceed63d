// A slash command while it is being filled in.
import type { PageFile, PageOptionValue } from "../protocol.js";
import type { Command, CommandOption } from "../stand-in/model.js";

/** Discord's numbers for the types of command and of option. Its own package is too large to bundle. */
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

/** A command, or one of its subcommands, under its whole name. */
export interface Leaf {
  readonly name: string;
  readonly description: string;
  readonly options: readonly CommandOption[];
}

export interface Suggestion {
  readonly name: string;
  readonly value: string | number | boolean;
}

export interface Entry {
  readonly text: string;
  /** Set once a suggestion or a file is picked. */
  readonly value?: string | number | boolean | PageFile;
}

export interface CommandDraft {
  readonly leaf: Leaf;
  readonly entries: ReadonlyMap<string, Entry>;
  readonly focused?: CommandOption;
  readonly suggestions: readonly Suggestion[];
}

export function leavesOf(commands: readonly Command[]): Leaf[] {
  const flatten = ({ name, description, options = [] }: Command | CommandOption): Leaf[] =>
    options.some(({ type }) => type === OptionType.Subcommand || type === OptionType.Group)
      ? options.flatMap((inner) => flatten({ ...inner, name: `${name} ${inner.name}` }))
      : [{ name, description, options }];
  return commands.filter(({ type = CommandType.Slash }) => type === CommandType.Slash).flatMap(flatten);
}

/** The commands to offer for what is typed, those that start with it first. */
export function matching(leaves: readonly Leaf[], text: string): Leaf[] {
  if (!text.startsWith("/") || text.includes("\n")) return [];
  const typed = text.slice(1).toLowerCase();
  const rank = ({ name }: Leaf): number => (name === typed.trim() ? 0 : name.startsWith(typed) ? 1 : 2);
  return leaves
    .filter(({ name }) => ` ${name} `.includes(` ${typed}`))
    .sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name));
}

/**
 * Reads a typed line as Discord's client does: `name:value` fills that option, and text before any name fills
 * the first. A line with code in it is left to be a plain message.
 */
export function parseLine(leaves: readonly Leaf[], text: string): CommandDraft | undefined {
  const line = text.trim();
  const leaf = leaves.find(({ name }) => `${line} `.toLowerCase().startsWith(`/${name} `));
  if (leaf === undefined || /[\n`]/.test(line)) return undefined;
  const entries = new Map<string, Entry>();
  let name = leaf.options[0]?.name;
  for (const word of line.slice(leaf.name.length + 1).match(/\s+\S+/g) ?? []) {
    const named = leaf.options.find((option) => word.trimStart().startsWith(`${option.name}:`));
    name = named?.name ?? name;
    if (name === undefined) return undefined;
    const more = named === undefined ? word : word.trimStart().slice(name.length + 1);
    entries.set(name, { text: `${entries.get(name)?.text ?? ""}${more}`.trimStart() });
  }
  return { leaf, entries, suggestions: [] };
}

/** `known` gives an option's fixed suggestions, so that a name typed in full counts as picked. */
export function valuesOf(
  { leaf, entries }: CommandDraft,
  known: (option: CommandOption) => readonly Suggestion[],
): Record<string, PageOptionValue> {
  const values = leaf.options.flatMap((option) => {
    const { text = "", value } = entries.get(option.name) ?? {};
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
