// What a person fills in for a command, a modal or a select is checked here as Discord's client checks it.
import {
  ComponentType,
  ApplicationCommandOptionType as Kind,
  RESTJSONErrorCodes,
  TextInputStyle,
} from "discord-api-types/v10";
import { ApiError, invalidField } from "./api-error.js";
import type { Channel } from "./channel.js";
import type { Chat } from "./chat.js";
import { type CommandOption, isBranch, MAX_OPTION_LENGTH } from "./command-schemas.js";
import {
  type FileUpload,
  type Label,
  MAX_INPUT_LENGTH,
  type Select,
  type TextInput,
} from "./component-schemas.js";
import { hasFileType } from "./files.js";
import { permissionsOf } from "./guilds.js";
import type { Attachment, FieldValue, Modal, OptionValue } from "./model.js";
import { wireAttachment, wireChannel, wireMembership, wireRole, wireUser } from "./wire.js";

/** Refuses a value with the sentence that Discord's client would show under the field. */
export function check(isValid: boolean, field: string, problem: string): asserts isValid {
  if (!isValid) throw invalidField([field], "BASE_TYPE_INVALID", `${field}: ${problem}`);
}

/** Collects the users, roles, channels and files that an interaction names. A method returns false for a bad id. */
export class Resolved {
  private readonly kinds: Record<string, Record<string, object>> = {};

  constructor(
    private readonly chat: Chat,
    private readonly place: Channel,
  ) {}

  toJSON(): object | undefined {
    return Object.keys(this.kinds).length === 0 ? undefined : this.kinds;
  }

  user(id: string): boolean {
    const [user, guild] = [this.chat.users.get(id), this.chat.guildOf(this.place)];
    if (user === undefined) return false;
    if (guild !== undefined) {
      this.add("members", id, {
        ...wireMembership(user, guild),
        permissions: String(permissionsOf(guild, user)),
      });
    }
    return this.add("users", id, wireUser(user));
  }

  role(id: string): boolean {
    const guild = this.chat.guildOf(this.place);
    const role = guild?.roles.get(id);
    return guild !== undefined && role !== undefined && this.add("roles", id, wireRole(role, guild));
  }

  channel(id: string, types: readonly number[] | undefined): boolean {
    const channel = this.chat.channels.get(id);
    if (channel === undefined || types?.includes(channel.type) === false) return false;
    const isInReach =
      channel === this.place || (channel.guildId !== undefined && channel.guildId === this.place.guildId);
    return isInReach && this.add("channels", id, wireChannel(channel));
  }

  file(file: Attachment): boolean {
    this.chat.files.add([file]);
    return this.add("attachments", file.id, {
      ...wireAttachment(file, this.chat.files.origin),
      ephemeral: true,
    });
  }

  private add(kind: string, id: string, data: object): true {
    this.kinds[kind] = { ...this.kinds[kind], [id]: data };
    return true;
  }
}

export type OptionValues = Readonly<Record<string, OptionValue | undefined>>;

export interface OptionInput {
  readonly values: OptionValues;
  /** In a request for autocomplete, this names the option that is being typed. */
  readonly focused?: string;
  readonly resolved: Resolved;
}

/** `path` names the group and the subcommand, if the command has them. */
export function optionsData(
  offered: readonly CommandOption[],
  path: readonly string[],
  input: OptionInput,
): object[] {
  const branches = offered.filter(isBranch);
  if (branches.length === 0 && path.length === 0) return valuesData(offered, input);
  const branch = branches.find(({ name }) => name === path[0]);
  if (branch === undefined) throw new ApiError(404, RESTJSONErrorCodes.UnknownApplicationCommand);
  return [
    {
      type: branch.type,
      name: branch.name,
      options: optionsData(branch.options ?? [], path.slice(1), input),
    },
  ];
}

function valuesData(offered: readonly CommandOption[], { values, focused, resolved }: OptionInput): object[] {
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

/** Values are keyed by custom id. A field that is left out keeps the value that the bot filled it with. */
export type FieldValues = Readonly<Record<string, FieldValue | undefined>>;

export function fieldsData({ components }: Modal, values: FieldValues, resolved: Resolved): object[] {
  for (const id of Object.keys(values)) {
    const exists = components.some(
      (part) => part.type === ComponentType.Label && part.component.custom_id === id,
    );
    check(exists, id, "the modal has no such field.");
  }
  let lastId = 0;
  return components.map((part) => {
    const own = { type: part.type, id: ++lastId };
    if (part.type === ComponentType.TextDisplay) return own;
    const { type, custom_id } = part.component;
    return {
      ...own,
      component: { type, id: ++lastId, custom_id, ...fieldData(part, values[custom_id], resolved) },
    };
  });
}

export function checkPicked(select: Select, picked: readonly unknown[], name: string): void {
  check(
    picked.every((value) => select.options.some((option) => option.value === value)),
    name,
    "not one of the options.",
  );
  checkCount(select, picked.length, name);
}

function fieldData({ label, component }: Label, given: FieldValue | undefined, resolved: Resolved): object {
  if (component.type === ComponentType.TextInput) return { value: textOf(component, given, label) };
  const list = given === undefined ? undefined : [given].flat();
  if (component.type === ComponentType.StringSelect) {
    const values = list ?? component.options.filter((option) => option.default).map(({ value }) => value);
    checkPicked(component, values, label);
    return { values };
  }
  checkCount(component, list?.length ?? 0, label);
  const values = (list ?? []).map((file) => {
    check(
      typeof file === "object" && hasFileType(file, component.file_types),
      label,
      "not a file that it takes.",
    );
    resolved.file(file);
    return file.id;
  });
  return { values };
}

function textOf(input: TextInput, given: FieldValue | undefined, name: string): string {
  const { min_length: min = 0, max_length: max = MAX_INPUT_LENGTH, required = true } = input;
  const value = given ?? input.value ?? "";
  check(typeof value === "string", name, "give text.");
  check(value !== "" || !required, name, "this field is required.");
  check(
    value === "" || (value.length >= min && value.length <= max),
    name,
    `give ${min} to ${max} characters.`,
  );
  check(input.style === TextInputStyle.Paragraph || !value.includes("\n"), name, "give one line.");
  return value;
}

function checkCount(field: Select | FileUpload, count: number, name: string): void {
  const { min_values: min = 1, max_values: max = 1, required } = field;
  if (count === 0 && required === false) return;
  check(count >= min, name, min === 1 ? "this field is required." : `give at least ${min}.`);
  check(count <= max, name, `give at most ${max}.`);
}
