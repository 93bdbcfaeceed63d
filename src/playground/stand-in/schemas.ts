import { MessageFlags } from "discord-api-types/v10";
import { z } from "zod";
import { invalidField } from "./api-error.js";
import { choice } from "./command-schemas.js";
import { modal, rows } from "./component-schemas.js";
import { text } from "./schema-parts.js";

// Every number here is a limit from Discord's documentation.

const MAX_BOT_CONTENT_LENGTH = 2000;
/** This is the limit for a person with Nitro. */
export const MAX_USER_CONTENT_LENGTH = 4000;
export const MAX_ATTACHMENTS = 10;
/** Discord has published two default limits for a file, and this is the smaller. */
export const MAX_FILE_BYTES = 10 * 2 ** 20;
export const MAX_REQUEST_BYTES = 25 * 2 ** 20;
const MAX_EMBED_TOTAL_LENGTH = 6000;
const MAX_CHOICES = 25;

const { SuppressEmbeds, SuppressNotifications, Ephemeral } = MessageFlags;
const SETTABLE_FLAGS = SuppressEmbeds | SuppressNotifications | Ephemeral;

const ids = z.array(z.string()).max(100).optional();

const picture = z.object({ url: z.url({ protocol: /^(https?|attachment)$/ }).max(2048) }).optional();

const embed = z
  .object({
    title: text(256).trim().optional(),
    description: text(4096).trim().optional(),
    url: z.url().optional(),
    color: z.int().min(0).max(0xffffff).optional(),
    timestamp: z.iso.datetime({ offset: true }).optional(),
    fields: z
      .array(z.object({ name: text(256), value: text(1024), inline: z.boolean().optional() }))
      .max(25)
      .optional(),
    footer: z.object({ text: text(2048) }).optional(),
    author: z.object({ name: text(256) }).optional(),
    image: picture,
    thumbnail: picture,
  })
  .refine(
    ({ title, description, fields, footer, author, image, thumbnail }) =>
      Boolean(title || description || fields?.length || footer || author || image || thumbnail),
    "An embed must show something.",
  );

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

/** A field that is left out stays as it is, and `null` empties it. */
function clearable<Output>(schema: z.ZodType<Output>, empty: Output): z.ZodOptional<z.ZodType<Output>> {
  return schema
    .nullable()
    .transform((value) => value ?? empty)
    .optional();
}

const listedFile = z.object({
  id: z.union([z.string(), z.int()]).transform(String),
  filename: text(1024).min(1).optional(),
  description: text(1024).nullish(),
  is_spoiler: z.boolean().nullish(),
});

export const messageBody = z.object({
  content: clearable(text(MAX_BOT_CONTENT_LENGTH), ""),
  components: clearable(rows, []),
  embeds: clearable(embeds, []),
  attachments: clearable(z.array(listedFile).max(MAX_ATTACHMENTS), []),
  allowed_mentions: allowedMentions.nullish(),
  flags: z
    .int()
    .refine((flags) => (flags & ~SETTABLE_FLAGS) === 0, "The stand-in does not take this flag.")
    .nullish(),
  nonce: z.union([text(25), z.int()]).optional(),
  enforce_nonce: z.boolean().optional(),
  message_reference: z
    .object({ message_id: z.string(), fail_if_not_exists: z.boolean().default(true) })
    .optional(),
});

export const interactionResponse = z.discriminatedUnion("type", [
  z.object({ type: z.literal(4), data: messageBody }),
  z.object({
    type: z.literal(5),
    data: z.object({ flags: z.literal([0, Ephemeral]).nullish() }).nullish(),
  }),
  z.object({ type: z.literal(6) }),
  z.object({ type: z.literal(7), data: messageBody.default({}) }),
  z.object({ type: z.literal(8), data: z.object({ choices: z.array(choice).max(MAX_CHOICES) }) }),
  z.object({ type: z.literal(9), data: modal }),
]);

export type MessageBody = z.infer<typeof messageBody>;
export type AllowedMentions = z.infer<typeof allowedMentions>;
export type InteractionResponse = z.infer<typeof interactionResponse>;
export type Embed = z.infer<typeof embed>;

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

/** Returns `undefined` for text that is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
