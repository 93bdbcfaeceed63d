import { z } from "zod";
import { invalidField } from "./api-error.js";

// Every number here is a limit from Discord's documentation.

const MAX_BOT_CONTENT_LENGTH = 2000;
/** With Nitro. */
export const MAX_USER_CONTENT_LENGTH = 4000;
export const MAX_ATTACHMENTS = 10;
/** The smaller of the default limits that Discord has published. */
export const MAX_FILE_BYTES = 10 * 2 ** 20;
export const MAX_REQUEST_BYTES = 25 * 2 ** 20;
const MAX_EMBED_TOTAL_LENGTH = 6000;
const LINK_STYLE = 5;

const text = (maxLength: number): z.ZodString => z.string().max(maxLength);
const ids = z.array(z.string()).max(100).optional();

const button = z
  .object({
    type: z.literal(2),
    style: z.int().min(1).max(LINK_STYLE),
    label: text(80).optional(),
    custom_id: text(100).min(1).optional(),
    disabled: z.boolean().optional(),
  })
  .refine(
    ({ style, custom_id }) => (style === LINK_STYLE) === (custom_id === undefined),
    "Only a link has no custom id.",
  );

const rows = z
  .array(z.object({ type: z.literal(1), components: z.array(button).min(1).max(5) }))
  .max(5)
  .refine((all) => {
    const customIds = all.flatMap(({ components }) => components.flatMap(({ custom_id }) => custom_id ?? []));
    return new Set(customIds).size === customIds.length;
  }, "A custom id may appear only once.");

const embed = z.looseObject({
  title: text(256).optional(),
  description: text(4096).optional(),
  fields: z
    .array(z.looseObject({ name: text(256), value: text(1024) }))
    .max(25)
    .optional(),
  footer: z.looseObject({ text: text(2048) }).optional(),
  author: z.looseObject({ name: text(256) }).optional(),
});

const embeds = z
  .array(embed)
  .max(10)
  .refine((all) => {
    const texts = all.flatMap(({ title, description, fields = [], footer, author }) => [
      ...[title, description, footer?.text, author?.name],
      ...fields.flatMap(({ name, value }) => [name, value]),
    ]);
    return texts.join("").length <= MAX_EMBED_TOTAL_LENGTH;
  }, "The embeds are too long together.");

const allowedMentions = z
  .object({
    parse: z.array(z.enum(["users", "roles", "everyone"])).default([]),
    users: ids,
    roles: ids,
    replied_user: z.boolean().optional(),
  })
  .refine(
    ({ parse, users, roles }) =>
      !(parse.includes("users") && users?.length) && !(parse.includes("roles") && roles?.length),
    "A kind of mention is either parsed or listed.",
  );

export const messageBody = z.object({
  content: text(MAX_BOT_CONTENT_LENGTH).optional(),
  components: rows.optional(),
  embeds: embeds.optional(),
  allowed_mentions: allowedMentions.optional(),
  flags: z.int().optional(),
  nonce: z.union([text(25), z.int()]).optional(),
  enforce_nonce: z.boolean().optional(),
  message_reference: z
    .object({ message_id: z.string(), fail_if_not_exists: z.boolean().default(true) })
    .optional(),
});

/** The two kinds that the stand-in serves: a message, and the acknowledgement of a button. */
export const interactionResponse = z.discriminatedUnion("type", [
  z.object({ type: z.literal(4), data: messageBody }),
  z.object({ type: z.literal(6) }),
]);

export const commandList = z
  .array(
    z.looseObject({
      name: z.string().regex(/^[-_\p{Ll}\p{Lo}\p{N}]{1,32}$/u),
      description: text(100).min(1),
    }),
  )
  .max(100);

export type MessageBody = z.infer<typeof messageBody>;
export type AllowedMentions = z.infer<typeof allowedMentions>;
export type InteractionResponse = z.infer<typeof interactionResponse>;
export type SlashCommand = z.infer<typeof commandList>[number];

export function validate<Output>(schema: z.ZodType<Output>, body: unknown): Output {
  const { success, data, error } = schema.safeParse(body);
  if (success) return data;
  const [issue] = error.issues;
  throw invalidField(
    issue?.path ?? [],
    issue?.code === "too_big" ? "BASE_TYPE_MAX_LENGTH" : "BASE_TYPE_INVALID",
    issue?.message ?? "",
  );
}
