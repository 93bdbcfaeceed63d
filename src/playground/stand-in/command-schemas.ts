// Every number here is a limit from Discord's documentation.
import { ApplicationCommandType, ApplicationCommandOptionType as Kind } from "discord-api-types/v10";
import { z } from "zod";
import { areDistinct, count, fileTypes, flag, text } from "./schema-parts.js";

export const MAX_OPTION_LENGTH = 6000;
const MAX_COMMAND_LENGTH = 8000;
const MAX_SLASH_COMMANDS = 100;
const MAX_MENU_COMMANDS = 15;

const NUMBERS = [Kind.Integer, Kind.Number];
const FIELD_OWNERS: Partial<Record<keyof CommandOption, readonly Kind[]>> = {
  options: [Kind.Subcommand, Kind.SubcommandGroup],
  choices: [Kind.String, ...NUMBERS],
  autocomplete: [Kind.String, ...NUMBERS],
  min_value: NUMBERS,
  max_value: NUMBERS,
  min_length: [Kind.String],
  max_length: [Kind.String],
  channel_types: [Kind.Channel],
  file_types: [Kind.Attachment],
};

const name = z
  .string()
  .regex(/^[-_'\p{L}\p{N}\p{sc=Deva}\p{sc=Thai}]{1,32}$/u)
  .refine((value) => value === value.toLowerCase(), "A name is in lower case.");
const description = text(100).min(1);

export const choice = z.object({ name: text(100).min(1), value: z.union([text(100), z.number()]) });

export const isBranch = ({ type }: CommandOption): boolean =>
  type === Kind.Subcommand || type === Kind.SubcommandGroup;

const optionFields = z.object({
  type: z.int().min(Kind.Subcommand).max(Kind.Attachment),
  name,
  description,
  required: flag,
  autocomplete: flag,
  choices: z.array(choice).max(25).optional(),
  channel_types: z.array(z.int()).optional(),
  min_value: z.number().optional(),
  max_value: z.number().optional(),
  min_length: count(0, MAX_OPTION_LENGTH),
  max_length: count(1, MAX_OPTION_LENGTH),
  file_types: fileTypes,
});

export type Choice = z.infer<typeof choice>;
/** An option can hold options, and TypeScript cannot infer a type that refers to itself. */
export type CommandOption = z.infer<typeof optionFields> & { readonly options?: readonly CommandOption[] };
export type Command = z.infer<typeof command> & { readonly id?: string };

const option: z.ZodType<CommandOption> = optionFields
  .extend({ options: z.lazy(() => optionList).optional() })
  .refine(
    (given) =>
      Object.entries(FIELD_OWNERS).every(([field, kinds]) => !(field in given) || kinds.includes(given.type)),
    "This type of option does not have that field.",
  )
  .refine((given) => !(isBranch(given) && given.required), "A subcommand cannot be required.")
  .refine(({ autocomplete, choices }) => !(autocomplete && choices?.length), "Autocomplete excludes choices.")
  .refine(
    ({ type, choices = [] }) =>
      choices.every(({ value }) => (typeof value === "string") === (type === Kind.String)),
    "A choice has the type of its option.",
  )
  .refine(
    ({ type, options = [] }) =>
      options.every((inner) =>
        type === Kind.SubcommandGroup ? inner.type === Kind.Subcommand : !isBranch(inner),
      ),
    "A group holds subcommands, and a subcommand holds plain options.",
  );

const optionList: z.ZodType<readonly CommandOption[]> = z
  .array(option)
  .max(25)
  .refine((all) => areDistinct(all.map((each) => each.name)), "An option's name may appear only once.")
  .refine(
    (all) => all.every(isBranch) || !all.some(isBranch),
    "Subcommands cannot stand beside plain options.",
  )
  .refine(
    (all) => all.every(({ required }, index) => !required || index === 0 || all[index - 1]?.required),
    "Required options come first.",
  );

const availability = {
  default_member_permissions: z.string().regex(/^\d+$/).nullish(),
  dm_permission: z.boolean().nullish(),
  integration_types: z
    .array(z.literal([0, 1]))
    .min(1)
    .optional(),
  contexts: z
    .array(z.literal([0, 1, 2]))
    .min(1)
    .nullish(),
};

const command = z
  .discriminatedUnion("type", [
    z.object({
      type: z.literal(1).optional(),
      name,
      description,
      options: optionList.optional(),
      ...availability,
    }),
    z.object({
      type: z.literal([ApplicationCommandType.User, ApplicationCommandType.Message]),
      name: text(32).min(1),
      description: z.literal("").default(""),
      options: z.array(z.never()).optional(),
      ...availability,
    }),
  ])
  .refine((given) => lengthOf(given) <= MAX_COMMAND_LENGTH, "The command's texts are too long together.");

export const commandList: z.ZodType<readonly Command[]> = z
  .array(command)
  .refine(
    (all) => areDistinct(all.map((each) => `${typeOf(each)} ${each.name}`)),
    "A name may appear only once.",
  )
  .refine(
    (all) =>
      [...new Set(all.map(typeOf))].every(
        (type) =>
          all.filter((each) => typeOf(each) === type).length <=
          (type === ApplicationCommandType.ChatInput ? MAX_SLASH_COMMANDS : MAX_MENU_COMMANDS),
      ),
    "There are too many commands of one type.",
  );

export function typeOf({ type }: Command): ApplicationCommandType {
  return type ?? ApplicationCommandType.ChatInput;
}

function lengthOf(part: Pick<CommandOption, "name" | "description" | "options" | "choices">): number {
  const own = [
    part.name,
    part.description,
    ...(part.choices ?? []).flatMap((each) => [each.name, each.value]),
  ];
  return (part.options ?? []).reduce((sum, inner) => sum + lengthOf(inner), own.join("").length);
}
