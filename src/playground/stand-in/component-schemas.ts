// Every number here is a limit from Discord's documentation.
import { ButtonStyle } from "discord-api-types/v10";
import { z } from "zod";
import { areDistinct, count, fileTypes, flag, text } from "./schema-parts.js";

export const MAX_INPUT_LENGTH = 4000;
const ONE_USE = "A custom id may appear only once.";

const customId = text(100).min(1);

const button = z
  .object({
    type: z.literal(2),
    style: z.int().min(ButtonStyle.Primary).max(ButtonStyle.Link),
    label: text(80).optional(),
    // Discord refuses a symbol that merely looks like an emoji.
    emoji: z.object({ name: z.emoji() }).optional(),
    custom_id: customId.optional(),
    url: z.url().max(512).optional(),
    disabled: flag,
  })
  .refine(({ style, custom_id, url }) => {
    const isLink = style === ButtonStyle.Link;
    return isLink === (custom_id === undefined) && isLink === (url !== undefined);
  }, "A link has a URL, and any other button a custom id.")
  .refine(({ label, emoji }) => Boolean(label || emoji), "A button needs a label or an emoji.");

const selectOption = z.object({
  label: text(100).min(1),
  value: text(100).min(1),
  description: text(100).optional(),
  default: flag,
});

const select = z
  .object({
    type: z.literal(3),
    custom_id: customId,
    options: z.array(selectOption).min(1).max(25),
    placeholder: text(150).optional(),
    min_values: count(0, 25),
    max_values: count(1, 25),
    required: flag,
    disabled: flag,
  })
  .refine(({ options }) => areDistinct(options.map(({ value }) => value)), "A value may appear only once.")
  .refine(
    ({ options, min_values = 1, max_values = 1 }) =>
      min_values <= max_values &&
      max_values <= options.length &&
      options.filter((option) => option.default).length <= max_values,
    "The number of values does not fit the options.",
  );

const row = z
  .object({
    type: z.literal(1),
    components: z
      .array(z.discriminatedUnion("type", [button, select]))
      .min(1)
      .max(5),
  })
  .refine(
    ({ components }) => components.length === 1 || components.every(({ type }) => type === 2),
    "A select fills its row.",
  );

export const rows = z
  .array(row)
  .max(5)
  .refine(
    (all) =>
      areDistinct(all.flatMap(({ components }) => components.flatMap(({ custom_id }) => custom_id ?? []))),
    ONE_USE,
  );

const textInput = z
  .object({
    type: z.literal(4),
    custom_id: customId,
    style: z.literal([1, 2]),
    label: z.null("Inside a Label, a text input has no label of its own.").optional(),
    value: text(MAX_INPUT_LENGTH).optional(),
    placeholder: text(100).optional(),
    min_length: count(0, MAX_INPUT_LENGTH),
    max_length: count(1, MAX_INPUT_LENGTH),
    required: flag,
  })
  .refine(
    ({ value = "", max_length = MAX_INPUT_LENGTH }) => value.length <= max_length,
    "The value is longer than the input allows.",
  );

const fileUpload = z.object({
  type: z.literal(19),
  custom_id: customId,
  min_values: count(0, 10),
  max_values: count(1, 10),
  required: flag,
  file_types: fileTypes,
});

const label = z.object({
  type: z.literal(18),
  label: text(45).min(1),
  description: text(100).optional(),
  component: z
    .discriminatedUnion("type", [textInput, select, fileUpload])
    .refine((field) => !(field.type === 3 && field.disabled), "Nothing in a modal may be disabled.")
    .refine(
      (field) => field.type === 4 || field.required === false || field.min_values !== 0,
      "A required field needs at least one value.",
    ),
});

const textDisplay = z.object({ type: z.literal(10), content: text(4000).min(1) });

export const modal = z.object({
  custom_id: customId,
  title: text(45).min(1),
  components: z
    .array(z.discriminatedUnion("type", [label, textDisplay]))
    .min(1)
    .max(5)
    .refine(
      (all) => areDistinct(all.flatMap((part) => (part.type === 18 ? part.component.custom_id : []))),
      ONE_USE,
    ),
});

export type Button = z.infer<typeof button>;
export type Select = z.infer<typeof select>;
export type ComponentRow = z.infer<typeof row>;
export type TextInput = z.infer<typeof textInput>;
export type FileUpload = z.infer<typeof fileUpload>;
export type Label = z.infer<typeof label>;
export type ModalBody = z.infer<typeof modal>;
