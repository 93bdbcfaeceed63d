import { createHash } from "node:crypto";
import {
  type APIApplicationCommandOptionChoice,
  type APIMessage,
  DiscordAPIError,
  InteractionResponseType,
  MessageFlags,
  type RawFile,
  type REST,
  RESTJSONErrorCodes,
  type RouteLike,
  Routes,
} from "discord.js";
import type { Slot } from "../caller.js";
import { codeOf } from "../errors.js";
import type { Log } from "../log.js";
import type { Modal } from "./components.js";
import { type Draft, type Payload, toPayload } from "./draft.js";
import { markdown } from "./markdown.js";

/** Discord allows a nonce this many characters. */
const NONCE_LENGTH = 25;
const UNAUTHORIZED = 401;

const LACKS_PERMISSION: readonly unknown[] = [
  RESTJSONErrorCodes.MissingPermissions,
  RESTJSONErrorCodes.CannotReplyWithoutPermissionToReadMessageHistory,
];
const FILTERED: readonly unknown[] = [
  RESTJSONErrorCodes.MessageWasBlockedByAutomaticModeration,
  RESTJSONErrorCodes.MessageBlockedByHarmfulLinksFilter,
];
const TOO_LARGE: readonly unknown[] = [
  RESTJSONErrorCodes.RequestEntityTooLarge,
  RESTJSONErrorCodes.FileUploadedExceedsMaximumSize,
];
const PERMISSION_NOTE = markdown`*I need Read Message History to reply here, and Attach Files for long output.*`;
const FILTER_NOTE = markdown`*This server's filter blocked my answer.*`;
const SIZE_NOTE = markdown`*The file was too large for Discord.*`;

export interface Destination {
  readonly channelId: string;
  readonly replyToMessageId?: string | undefined;
  /** The key becomes the nonce. Posting with the same key within a few minutes returns the earlier message. */
  readonly key: string;
}

interface InteractionKey {
  readonly id: string;
  readonly token: string;
}

/** An interaction is answered to its user alone, to the whole channel, or by updating the pressed message. */
export type ResponseMode = "private" | "public" | "update";

/** Every message leaves for Discord through the outbox. A method rejects only when trying again later could work. */
export class Outbox {
  constructor(
    private readonly rest: REST,
    private readonly log: Log,
    private readonly applicationId: () => string = () => "",
  ) {}

  /** Returns the new message's id, or undefined if Discord refuses even a plainer version of the draft. */
  post(destination: Destination, draft: Draft): Promise<string | undefined> {
    return this.send(draft, (version, variant) => {
      const { body, files } = fitted(version, variant);
      const nonce = createHash("sha256").update(destination.key).digest("base64url").slice(0, NONCE_LENGTH);
      const messageId = variant === "full" ? destination.replyToMessageId : undefined;
      const reference = messageId && { message_id: messageId, fail_if_not_exists: false };
      return this.rest.post(Routes.channelMessages(destination.channelId), {
        body: { ...body, nonce, enforce_nonce: true, message_reference: reference },
        files,
      });
    });
  }

  /** Fills a slot. If there is no slot, or its message is gone or cannot be edited, the draft is posted instead. */
  async show(
    destination: Destination,
    slot: Slot | null | undefined,
    draft: Draft,
  ): Promise<string | undefined> {
    const replaced = slot && (await this.replace(destination.channelId, slot, draft));
    if (replaced) return replaced;
    // The old key would bring back the very message that could not be edited.
    const key = slot?.messageId ? `${destination.key}/after/${slot.messageId}` : destination.key;
    return this.post({ ...destination, key }, draft);
  }

  /** Rewrites a slot's message and its files. Returns the message's id, or undefined if none could be rewritten. */
  replace(channelId: string, slot: Slot, draft: Draft): Promise<string | undefined> {
    return this.firstAccepted(channelId, slot, (route, auth) =>
      this.send(draft, (version, variant) =>
        this.rest.patch(route, { ...replacement(version, variant), auth }),
      ),
    );
  }

  /** Rewrites a message's text and components, and keeps the files that the message has. */
  async edit(channelId: string, messageId: string, draft: Draft, slot?: Slot | null): Promise<void> {
    await this.firstAccepted(channelId, { ...slot, messageId }, (route, auth) =>
      this.send(draft, (version) => this.rest.patch(route, { body: toPayload(version).body, auth })),
    );
  }

  async remove(channelId: string, slot: Slot): Promise<void> {
    await this.firstAccepted(channelId, slot, (route, auth) =>
      this.unlessRefused(() => this.rest.delete(route, { auth }).then(() => true)),
    );
  }

  /** Sends an interaction's first response. With no draft it defers the answer, or for `update` only acknowledges. */
  async respond(interaction: InteractionKey, draft: Draft | undefined, wanted?: ResponseMode): Promise<void> {
    const mode = wanted ?? (draft === undefined ? "update" : "private");
    const privacy = mode === "private" ? MessageFlags.Ephemeral : 0;
    if (draft === undefined) {
      const { DeferredMessageUpdate, DeferredChannelMessageWithSource } = InteractionResponseType;
      const deferral = { type: DeferredChannelMessageWithSource, data: { flags: privacy } };
      await this.unlessRefused(() =>
        this.callBack(interaction, mode === "update" ? { type: DeferredMessageUpdate } : deferral),
      );
      return;
    }
    const { UpdateMessage, ChannelMessageWithSource } = InteractionResponseType;
    await this.send(draft, (version, variant) => {
      const { body, files } = replacement(version, variant);
      const type = mode === "update" ? UpdateMessage : ChannelMessageWithSource;
      return this.callBack(interaction, { type, data: { ...body, flags: body.flags | privacy } }, files);
    });
  }

  /** Sends a further, private message to an interaction that has had its first response. */
  async followUp(token: string, draft: Draft): Promise<void> {
    await this.send(draft, (version, variant) => {
      const { body, files } = fitted(version, variant);
      return this.rest.post(Routes.webhook(this.applicationId(), token), {
        body: { ...body, flags: body.flags | MessageFlags.Ephemeral },
        files,
        auth: false,
      });
    });
  }

  async openModal(interaction: InteractionKey, data: Modal): Promise<void> {
    await this.unlessRefused(() => this.callBack(interaction, { type: InteractionResponseType.Modal, data }));
  }

  async suggest(
    interaction: InteractionKey,
    choices: readonly APIApplicationCommandOptionChoice[],
  ): Promise<void> {
    const type = InteractionResponseType.ApplicationCommandAutocompleteResult;
    await this.unlessRefused(() => this.callBack(interaction, { type, data: { choices } }));
  }

  /** A DM does not say which servers its author is in, so Discord has to be asked. */
  async isMember(guildId: string, userId: string): Promise<boolean> {
    return (await this.read(Routes.guildMember(guildId, userId))) !== undefined;
  }

  /** Reads from Discord under the same limits as sending. Returns undefined if Discord refuses. */
  read(route: RouteLike, query?: URLSearchParams): Promise<unknown> {
    return this.unlessRefused(() => this.rest.get(route, { query }));
  }

  private callBack({ id, token }: InteractionKey, body: object, files?: RawFile[]): Promise<unknown> {
    return this.rest.post(Routes.interactionCallback(id, token), { body, files, auth: false });
  }

  /** Tries a slot's token and then its message id. A token needs no permission and avoids the channel's rate limit. */
  private async firstAccepted<Result>(
    channelId: string,
    { token, tokenExpiresAtMs = 0, messageId }: Slot,
    request: (route: RouteLike, auth: boolean) => Promise<Result | undefined>,
  ): Promise<Result | undefined> {
    const isTokenValid = token !== undefined && Date.now() < tokenExpiresAtMs;
    const result = isTokenValid
      ? await request(Routes.webhookMessage(this.applicationId(), token), false)
      : undefined;
    if (result !== undefined || messageId === undefined) return result;
    return request(Routes.channelMessage(channelId, messageId), true);
  }

  private async send(
    draft: Draft,
    request: (version: Draft, variant: Variant) => Promise<unknown>,
  ): Promise<string | undefined> {
    const message = await this.unlessRefused(() => orPlainer(draft, request));
    return (message as Partial<APIMessage> | undefined)?.id;
  }

  private async unlessRefused<Result>(request: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await request();
    } catch (error) {
      if (!isPermanentRefusal(error)) throw error;
      this.log.warn({ error }, "Discord refused a request");
      return undefined;
    }
  }
}

function fitted(draft: Draft, variant: Variant): Payload {
  const { body, files } = toPayload(draft);
  return { body, files: variant === "full" ? files : [] };
}

/** Makes the request for an edit. Listing only the new files makes Discord drop the files that the message had. */
function replacement(
  draft: Draft,
  variant: Variant,
): { body: { flags: number; attachments: object[] }; files: RawFile[] } {
  const { body, files } = fitted(draft, variant);
  const attachments = files.map(({ name }, index) => ({ id: String(index), filename: name }));
  return { body: { ...body, attachments }, files };
}

/** `text_only` leaves out the files and the reference to the replied-to message, which each need a permission. */
export type Variant = "full" | "text_only";

/** Sends a draft, or if Discord refuses it, a plainer version that says why. */
export async function orPlainer<Result>(
  draft: Draft,
  send: (version: Draft, variant: Variant) => Promise<Result>,
): Promise<Result> {
  const { footer, buttons, moreRows } = draft;
  const unlessFiltered = (version: Draft, variant: Variant): Promise<Result> =>
    send(version, variant).catch((error: unknown) => {
      if (!FILTERED.includes(codeOf(error))) throw error;
      return send({ lines: [FILTER_NOTE], footer, buttons, moreRows }, variant);
    });
  try {
    return await unlessFiltered(draft, "full");
  } catch (error) {
    const code = codeOf(error);
    if (!LACKS_PERMISSION.includes(code) && !TOO_LARGE.includes(code)) throw error;
    const note = TOO_LARGE.includes(code) ? SIZE_NOTE : PERMISSION_NOTE;
    return unlessFiltered({ ...draft, note }, "text_only");
  }
}

/**
 * discord.js throws `DiscordAPIError` only for a 4xx status. Every such refusal is final except a bad bot token, since
 * the request can succeed once the operator has replaced the token.
 */
export function isPermanentRefusal(error: unknown): boolean {
  if (!(error instanceof DiscordAPIError)) return false;
  return error.status !== UNAUTHORIZED || error.code === RESTJSONErrorCodes.InvalidWebhookToken;
}
