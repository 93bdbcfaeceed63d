// What passes between the playground's server and its page.
import type { Choice, Command, Message, Modal, User } from "./stand-in/model.js";

/** What Discord lets a person without Nitro upload. */
export const MAX_UPLOAD_BYTES = 10 * 2 ** 20;

export interface PageFile {
  readonly name: string;
  readonly base64: string;
}

export interface Example {
  readonly title: string;
  /** The whole chat message that runs it. */
  readonly message: string;
  /** Set when the source cannot be typed. */
  readonly file?: PageFile;
}

export interface ExampleGroup {
  readonly languageName: string;
  readonly examples: readonly Example[];
}

export interface Person extends User {
  readonly about: string;
  readonly isModerator: boolean;
}

export interface Place {
  readonly id: string;
  readonly name: string;
  readonly kind: "channel" | "thread" | "dm";
  /** Its heading in the list of places. */
  readonly section: string;
  readonly topic: string;
  readonly welcome: string;
  /** The one person who sees it, for a DM. */
  readonly ownerId?: string;
  readonly roles: readonly { readonly id: string; readonly name: string }[];
}

export interface OfferedCommand extends Command {
  /** By channel id, the people who may use it there. */
  readonly userIds: Readonly<Record<string, readonly string[]>>;
}

export type PageEvent =
  | {
      readonly kind: "welcome";
      readonly groups: readonly ExampleGroup[];
      readonly messages: readonly Message[];
      readonly people: readonly Person[];
      readonly places: readonly Place[];
      readonly commands: readonly OfferedCommand[];
    }
  | { readonly kind: "message"; readonly message: Message }
  | { readonly kind: "deleted"; readonly ids: readonly string[] }
  | { readonly kind: "commands"; readonly commands: readonly OfferedCommand[] };

export type PageOptionValue = string | number | boolean | PageFile;
export type PageFieldValue = string | readonly string[] | readonly PageFile[];

export type PageAction = {
  /** The host, in #playground, unless these say otherwise. */
  readonly userId?: string;
  readonly channelId?: string;
} & (
  | {
      readonly kind: "say";
      readonly content: string;
      readonly replyToId?: string;
      readonly files?: readonly PageFile[];
    }
  | { readonly kind: "edit"; readonly messageId: string; readonly content: string }
  | { readonly kind: "delete"; readonly messageId: string }
  | { readonly kind: "press"; readonly messageId: string; readonly customId: string }
  | {
      readonly kind: "pick";
      readonly messageId: string;
      readonly customId: string;
      readonly values: readonly string[];
    }
  | { readonly kind: "menu"; readonly messageId: string; readonly name: string }
  | {
      readonly kind: "command";
      readonly name: string;
      readonly values: Readonly<Record<string, PageOptionValue>>;
      /** Asks for this option's autocomplete instead. */
      readonly focused?: string;
    }
  | {
      readonly kind: "submit";
      readonly modalId: string;
      readonly values: Readonly<Record<string, PageFieldValue>>;
    }
);

export interface OpenModal extends Pick<Modal, "title" | "components"> {
  readonly id: string;
}

export interface ActionResult {
  readonly problem?: string;
  readonly modal?: OpenModal;
  readonly choices?: readonly Choice[];
}
