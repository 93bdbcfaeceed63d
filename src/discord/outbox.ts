import { createHash } from "node:crypto";
import {
  type APIApplicationCommandOptionChoice,
  type APIChannel,
  type APIMessage,
  InteractionResponseType,
  MessageFlags,
  PermissionFlagsBits,
  type RawFile,
  type RouteLike,
  Routes,
  ThreadAutoArchiveDuration,
} from "discord.js";
import type { Slot } from "../caller.js";
import type { Log } from "../log.js";
import type { Modal } from "./components.js";
import { type Draft, toPayload } from "./draft.js";
import type { Requester } from "./pacing/pacer.js";
import { isPermanentRefusal, orPlainer, PERMISSION_NOTE, type Variant, withoutFiles } from "./refusals.js";
import { fitted, pinging, replacement } from "./request-body.js";

/** Discord allows a nonce this many characters. */
const NONCE_LENGTH = 25;
const { AttachFiles, ReadMessageHistory, SendMessages, ViewChannel } = PermissionFlagsBits;

export interface Destination {
  readonly channelId: string;
  readonly replyToMessageId?: string | undefined;
  /** The key becomes the nonce. Posting with the same key within a few minutes returns the earlier message. */
  readonly key: string;
  /** The post mentions this role and pings it. Nothing else that the bot sends can ping anyone. */
  readonly pingedRoleId?: string | undefined;
}

interface InteractionKey {
  readonly id: string;
  readonly token: string;
  readonly channelId?: string | null;
  readonly guildId?: string | null;
}

/** Where a draft is going. The server is undefined in a DM, and where this process does not know the channel. */
export interface Place {
  readonly channelId: string;
  readonly guildId: string | undefined;
}

/** What the outbox can find out without asking Discord. */
export interface Surroundings {
  guildIdOf(channelId: string): string | undefined;
  /** Whether the bot is known to lack a permission. Discord bans a bot that is refused too often. */
  botLacks(channelId: string, permission: bigint): boolean;
  /** Resolves to true when a typed command may start, or to false if its channel has too many answers waiting. */
  admitCommand(channelId: string): Promise<boolean>;
  /** Gives the version of a draft that a channel may see. */
  screen(draft: Draft, place: Place): Promise<Draft>;
}

const NOTHING_KNOWN: Surroundings = {
  guildIdOf: () => undefined,
  botLacks: () => false,
  admitCommand: async () => true,
  screen: async (draft) => draft,
};

/** An interaction is answered to its user alone, to the whole channel, or by updating the pressed message. */
export type ResponseMode = "private" | "public" | "update";

type SendVersion = (version: Draft, variant: Variant) => Promise<unknown>;

/** Every message leaves for Discord through the outbox. A method rejects only when trying again later could work. */
export class Outbox {
  constructor(
    private readonly rest: Requester,
    private readonly log: Log,
    private readonly applicationId: () => string = () => "",
    private readonly surroundings: Surroundings = NOTHING_KNOWN,
  ) {}

  /** Call this as a typed command arrives, so that it counts in its channel's backlog while it waits. */
  admitCommand(channelId: string): Promise<boolean> {
    return this.surroundings.admitCommand(channelId);
  }

  /** Whether the bot is known to lack a permission in a channel. */
  lacks(channelId: string, permission: bigint): boolean {
    return this.surroundings.botLacks(channelId, permission);
  }

  /** Whether the bot is known not to see a channel, so that it can neither post nor edit there. */
  isShutOutOf(channelId: string): boolean {
    return this.surroundings.botLacks(channelId, ViewChannel);
  }

  /** Whether the bot is known to be allowed messages in a channel, but no files. */
  isDeniedFilesIn(channelId: string): boolean {
    const { surroundings } = this;
    return surroundings.botLacks(channelId, AttachFiles) && !surroundings.botLacks(channelId, SendMessages);
  }

  /** Returns the new message's id, or undefined if Discord refuses even a plainer version of the draft. */
  async post(destination: Destination, draft: Draft): Promise<string | undefined> {
    const { channelId, replyToMessageId, key, pingedRoleId } = destination;
    if (this.surroundings.botLacks(channelId, SendMessages)) return undefined;
    const screened = await this.screen(draft, channelId);
    const mayReply = !this.surroundings.botLacks(channelId, ReadMessageHistory);
    const noted = replyToMessageId && !mayReply ? { ...screened, note: PERMISSION_NOTE } : screened;
    const nonce = createHash("sha256").update(key).digest("base64url").slice(0, NONCE_LENGTH);
    return this.sendInChannel(channelId, noted, (version, variant) => {
      const { body, files } = pingedRoleId
        ? pinging(pingedRoleId, version, variant)
        : fitted(version, variant);
      const messageId = variant === "full" && mayReply ? replyToMessageId : undefined;
      const reference = messageId && { message_id: messageId, fail_if_not_exists: false };
      return this.rest.post(Routes.channelMessages(channelId), {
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
  async replace(channelId: string, slot: Slot, draft: Draft): Promise<string | undefined> {
    return this.firstAccepted(channelId, slot, async (route, auth) => {
      const screened = await this.screen(draft, channelId);
      const request: SendVersion = (version, variant) =>
        this.rest.patch(route, { ...replacement(version, variant), auth });
      return auth ? this.sendInChannel(channelId, screened, request) : this.send(screened, request);
    });
  }

  /** Rewrites a message's text and components, and keeps the files that the message has. */
  async edit(channelId: string, messageId: string, draft: Draft, slot?: Slot | null): Promise<void> {
    await this.firstAccepted(channelId, { ...slot, messageId }, async (route, auth) =>
      this.send(await this.screen(draft, channelId), (version) =>
        this.rest.patch(route, { body: toPayload(version).body, auth }),
      ),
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
    const marked = mode === "private" ? { ...draft, isPrivate: true } : draft;
    const screened = await this.screen(marked, interaction.channelId ?? "", interaction.guildId);
    await this.send(screened, (version, variant) => {
      const { body, files } = replacement(version, variant);
      const type = mode === "update" ? UpdateMessage : ChannelMessageWithSource;
      return this.callBack(interaction, { type, data: { ...body, flags: body.flags | privacy } }, files);
    });
  }

  /** Sends a further, private message to an interaction that has had its first response. */
  async followUp(
    token: string,
    draft: Draft,
    place: Omit<InteractionKey, "id" | "token"> = {},
  ): Promise<void> {
    const screened = await this.screen({ ...draft, isPrivate: true }, place.channelId ?? "", place.guildId);
    await this.send(screened, (version, variant) => {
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

  /** Returns the id of the bot's DM with a person, or undefined if Discord refuses. */
  async openDm(userId: string): Promise<string | undefined> {
    const open = () => this.rest.post(Routes.userChannels(), { body: { recipient_id: userId } });
    return ((await this.unlessRefused(open)) as APIChannel | undefined)?.id;
  }

  /** Starts a thread from a message. Returns false if Discord refuses. */
  async startThread(channelId: string, messageId: string, name: string): Promise<boolean> {
    const body = { name, auto_archive_duration: ThreadAutoArchiveDuration.OneWeek };
    const start = () => this.rest.post(Routes.threads(channelId, messageId), { body });
    return (await this.unlessRefused(start)) !== undefined;
  }

  /** Gives a member a role, or takes it away. Returns false if Discord refuses. */
  async setRole(guildId: string, userId: string, roleId: string, isGiven: boolean): Promise<boolean> {
    const route = Routes.guildMemberRole(guildId, userId, roleId);
    const change = () => (isGiven ? this.rest.put(route) : this.rest.delete(route)).then(() => true);
    return (await this.unlessRefused(change)) === true;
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
    if (this.isShutOutOf(channelId)) return undefined;
    return request(Routes.channelMessage(channelId, messageId), true);
  }

  /** Gives the version of a draft that a channel may see, which is the draft itself if nothing is hidden. */
  screen(draft: Draft, channelId: string, guildId?: string | null): Promise<Draft> {
    const place = { channelId, guildId: guildId ?? this.surroundings.guildIdOf(channelId) };
    return this.surroundings.screen(draft, place);
  }

  /** A request with the bot's own token needs a permission for files, which one on an interaction's token does not. */
  private sendInChannel(channelId: string, draft: Draft, request: SendVersion): Promise<string | undefined> {
    if (this.surroundings.botLacks(channelId, AttachFiles) && toPayload(draft).files.length > 0)
      return this.send(withoutFiles(draft, PERMISSION_NOTE), request);
    return this.send(draft, request);
  }

  private async send(draft: Draft, request: SendVersion): Promise<string | undefined> {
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
