// What a person fills in for a slash command, checked as Discord's client checks it.
import { ApplicationCommandOptionType as Kind, RESTJSONErrorCodes } from "discord-api-types/v10";
import { ApiError } from "./api-error.js";
import { MAX_OPTION_LENGTH } from "./command-schemas.js";
import { hasFileType } from "./files.js";
import type { CommandOption, OptionValue } from "./model.js";
import { check, type Resolved } from "./resolved.js";

export type OptionValues = Readonly<Record<string, OptionValue | undefined>>;

export interface Filling {
  readonly values: OptionValues;
  /** For autocomplete, the option being typed. */
  readonly focused?: string;
  readonly resolved: Resolved;
}

/** `path` names the group and the subcommand, if the command has them. */
export function optionsData(
  offered: readonly CommandOption[],
  path: readonly string[],
  filling: Filling,
): object[] {
  const branches = offered.filter(({ type }) => type === Kind.Subcommand || type === Kind.SubcommandGroup);
  if (branches.length === 0 && path.length === 0) return valuesData(offered, filling);
  const branch = branches.find(({ name }) => name === path[0]);
  if (branch === undefined) throw new ApiError(404, RESTJSONErrorCodes.UnknownApplicationCommand);
  return [
    {
      type: branch.type,
      name: branch.name,
      options: optionsData(branch.options ?? [], path.slice(1), filling),
    },
  ];
}

function valuesData(offered: readonly CommandOption[], { values, focused, resolved }: Filling): object[] {
  for (const name of Object.keys(values)) {
    check(
      offered.some((option) => option.name === name),
      name,
      "the command has no such option.",
    );
  }
  return offered.flatMap((option): object[] => {
    const { name, type } = option;
    const given = values[name];
    if (name === focused) {
      check(option.autocomplete === true, name, "this option has no autocomplete.");
      return [{ name, type, value: String(given ?? ""), focused: true }];
    }
    const value = typeof given === "string" ? given.trim() : given;
    if (value === undefined || value === "") {
      check(!option.required || focused !== undefined, name, "this option is required.");
      return [];
    }
    check(
      option.choices?.length ? option.choices.some((choice) => choice.value === value) : true,
      name,
      "not one of the choices.",
    );
    const problem = problemWith(option, value, resolved);
    check(problem === undefined, name, problem ?? "");
    return [{ name, type, value: typeof value === "object" ? value.id : value }];
  });
}

function problemWith(option: CommandOption, value: OptionValue, resolved: Resolved): string | undefined {
  const unless = (isValid: boolean, wanted: string): string | undefined =>
    isValid ? undefined : `give ${wanted}.`;
  const id = String(value);
  switch (option.type) {
    case Kind.String: {
      const { min_length: min = 0, max_length: max = MAX_OPTION_LENGTH } = option;
      return unless(
        typeof value === "string" && value.length >= min && value.length <= max,
        `${min} to ${max} characters`,
      );
    }
    case Kind.Integer:
    case Kind.Number: {
      const { min_value: min = Number.MIN_SAFE_INTEGER, max_value: max = Number.MAX_SAFE_INTEGER } = option;
      if (option.type === Kind.Integer && !Number.isInteger(value)) return "give a whole number.";
      return unless(
        typeof value === "number" && value >= min && value <= max,
        `a number from ${min} to ${max}`,
      );
    }
    case Kind.Boolean:
      return unless(typeof value === "boolean", "True or False");
    case Kind.User:
      return unless(resolved.user(id), "a user");
    case Kind.Role:
      return unless(resolved.role(id), "a role of this server");
    case Kind.Mentionable:
      return unless(resolved.user(id) || resolved.role(id), "a user or a role");
    case Kind.Channel:
      return unless(
        resolved.channel(id, option.channel_types),
        "a channel of this server, of a type that it takes",
      );
    default:
      return unless(
        typeof value === "object" && hasFileType(value, option.file_types) && resolved.file(value),
        `a file${option.file_types ? ` (${option.file_types.join(", ")})` : ""}`,
      );
  }
}
