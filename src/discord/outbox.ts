import { createHash } from "node:crypto";
import {
  DiscordAPIError,
  InteractionResponseType,
  MessageFlags,
  type REST,
  RESTJSONErrorCodes,
  type RESTPostAPIChannelMessageResult,
  Routes,
} from "discord.js";
import { codeOf } from "../errors.js";
import type { Log } from "../log.js";
import { type Draft, toPayload } from "./draft.js";
import { markdown } from "./markdown.js";

/** Discord's limit. */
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
const PERMISSION_NOTE = markdown`*I need Read Message History to reply here, and Attach Files for long output.*`;
const FILTER_NOTE = markdown`*This server's filter blocked my answer.*`;

export interface Destination {
  readonly channelId: string;
  readonly replyToMessageId: string;
  /** The same key within a few minutes gives the earlier message instead of a second one. */
  readonly key: string;
}

/** `text_only` leaves out the file and the reference, which each need a permission. */
type Form = "full" | "text_only";

interface InteractionKey {
  readonly id: string;
  readonly token: string;
}

/** The only way out to Discord. It rejects only when trying again later could work. */
export class Outbox {
  constructor(
    private readonly rest: REST,
    private readonly log: Log,
  ) {}

  /** Returns the message's id, or nothing if Discord refuses even a plainer version of it. */
  post(destination: Destination, draft: Draft): Promise<string | undefined> {
    return this.orPlainer(draft, (version, form) => this.create(destination, version, form));
  }

  /** The message keeps the files it has. */
  async edit(channelId: string, messageId: string, draft: Draft): Promise<void> {
    const route = Routes.channelMessage(channelId, messageId);
    await this.orPlainer(draft, (version) => this.rest.patch(route, { body: toPayload(version).body }));
  }

  /** Answers so that only the user sees it. With no draft, it only acknowledges a button. */
  async respond({ id, token }: InteractionKey, draft: Draft | undefined): Promise<void> {
    const data = draft && toPayload(draft).body;
    const body =
      data === undefined
        ? { type: InteractionResponseType.DeferredMessageUpdate }
        : {
            type: InteractionResponseType.ChannelMessageWithSource,
            data: { ...data, flags: data.flags | MessageFlags.Ephemeral },
          };
    await this.unlessRefused(() =>
      this.rest.post(Routes.interactionCallback(id, token), { body, auth: false }),
    );
  }

  private async create(destination: Destination, draft: Draft, form: Form): Promise<string> {
    const { body, files } = toPayload(draft);
    const nonce = createHash("sha256").update(destination.key).digest("base64url").slice(0, NONCE_LENGTH);
    const reference = { message_id: destination.replyToMessageId, fail_if_not_exists: false };
    const message = await this.rest.post(Routes.channelMessages(destination.channelId), {
      body: {
        ...body,
        nonce,
        enforce_nonce: true,
        message_reference: form === "full" ? reference : undefined,
      },
      files: form === "full" ? files : [],
    });
    return (message as RESTPostAPIChannelMessageResult).id;
  }

  private orPlainer<Result>(
    draft: Draft,
    send: (version: Draft, form: Form) => Promise<Result>,
  ): Promise<Result | undefined> {
    return this.unlessRefused(() =>
      send(draft, "full").catch((error: unknown) => {
        const { lines, footer, buttons } = draft;
        if (FILTERED.includes(codeOf(error))) return send({ lines: [FILTER_NOTE], footer, buttons }, "full");
        if (!LACKS_PERMISSION.includes(codeOf(error))) throw error;
        return send({ ...draft, lines: [...lines, PERMISSION_NOTE] }, "text_only");
      }),
    );
  }

  private async unlessRefused<Result>(request: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await request();
    } catch (error) {
      // discord.js uses this class for 4xx only. A bad token is the operator's to mend, and then the reply can go.
      if (!(error instanceof DiscordAPIError) || error.status === UNAUTHORIZED) throw error;
      this.log.warn({ error }, "Discord refused a request");
      return undefined;
    }
  }
}
