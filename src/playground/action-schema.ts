import { z } from "zod";

const file = z.object({ name: z.string().min(1), base64: z.base64() });
const optionValue = z.union([z.string(), z.number(), z.boolean(), file]);
const fieldValue = z.union([z.string(), z.array(z.string()), z.array(file)]);
/** An action is taken by Host in #playground, unless these fields say otherwise. */
const actor = z.object({ userId: z.string().optional(), channelId: z.string().optional() });
const onMessage = actor.extend({ messageId: z.string() });

export const pageAction = z.discriminatedUnion("kind", [
  actor.extend({
    kind: z.literal("say"),
    content: z.string(),
    replyToId: z.string().optional(),
    files: z.array(file).optional(),
  }),
  onMessage.extend({ kind: z.literal("edit"), content: z.string() }),
  onMessage.extend({ kind: z.literal("delete") }),
  onMessage.extend({ kind: z.literal("press"), customId: z.string() }),
  onMessage.extend({ kind: z.literal("pick"), customId: z.string(), values: z.array(z.string()) }),
  onMessage.extend({ kind: z.literal("menu"), name: z.string() }),
  actor.extend({
    kind: z.literal("command"),
    name: z.string(),
    values: z.record(z.string(), optionValue),
    /** If this is set, the action asks for the autocomplete of that option and does not use the command. */
    focused: z.string().optional(),
  }),
  actor.extend({
    kind: z.literal("submit"),
    modalId: z.string(),
    values: z.record(z.string(), fieldValue),
  }),
]);

export type PageAction = z.infer<typeof pageAction>;
export type PageFile = z.infer<typeof file>;
export type PageOptionValue = z.infer<typeof optionValue>;
export type PageFieldValue = z.infer<typeof fieldValue>;
