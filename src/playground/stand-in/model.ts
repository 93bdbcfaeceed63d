// The stand-in stores these shapes. The page reads them, and the playground's history is written in them.
import type { ComponentRow, ModalBody } from "./component-schemas.js";
import type { Embed } from "./schemas.js";

export interface User {
  readonly id: string;
  readonly name: string;
  readonly isBot: boolean;
}

export interface Attachment {
  readonly id: string;
  readonly name: string;
  readonly sizeBytes: number;
  /** This is the alt text. */
  readonly description?: string;
  readonly isMarkedSpoiler?: boolean;
  readonly base64: string;
}

/** A message that answers an interaction records these facts about the interaction. */
export interface AnsweredInteraction {
  readonly user: User;
  /** The name includes the subcommand, if there is one. */
  readonly commandName?: string;
  /** A private message is what Discord calls ephemeral: only `user` sees it. */
  readonly isPrivate: boolean;
  readonly id?: string;
  readonly type?: number;
  readonly isFromMenu?: boolean;
  /** Discord calls this field `authorizing_integration_owners`. */
  readonly owners?: Readonly<Record<number, string>>;
}

export interface Message {
  readonly kind: "message";
  readonly id: string;
  readonly channelId: string;
  readonly author: User;
  readonly content: string;
  readonly createdAtMs: number;
  readonly editedAtMs?: number;
  readonly replyToId?: string;
  readonly rows: readonly ComponentRow[];
  readonly embeds: readonly Embed[];
  readonly attachments: readonly Attachment[];
  /** This lists who is notified, as user ids, role ids and "everyone". */
  readonly pings: readonly string[];
  readonly nonce?: string;
  /** The `author` of such a message is only the name that its webhook chose, with the webhook's id. */
  readonly isFromWebhook?: boolean;
  /** The id of the application that made the webhook. A webhook from a channel's settings has none. */
  readonly webhookOwnerId?: string | undefined;
  readonly isPinned?: boolean;
  /** A thread was started from the message, and has the message's id. */
  readonly threadName?: string;
  /** A deferred answer is shown as "thinking" until it is edited. */
  readonly isLoading?: boolean;
  /** This is the SUPPRESS_EMBEDS flag, which hides the bot's own embeds as well as link previews. */
  readonly hidesEmbeds?: boolean;
  readonly interaction?: AnsweredInteraction;
}

/** A modal is a form that is open on one person's screen. */
export interface Modal extends ModalBody {
  readonly kind: "modal";
  readonly channelId: string;
  /** A button or a select of this message opened the modal. */
  readonly message?: Message;
  /** This command opened the modal, and Discord names it above the answer. */
  readonly commandName?: string;
}

/** A field holds the text of a text input, the values of a select, or the files of an upload. */
export type FieldValue = string | readonly string[] | readonly Attachment[];
/** A user, a role and a channel are given by their id. */
export type OptionValue = string | number | boolean | Attachment;
