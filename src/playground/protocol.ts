// The playground's server sends these shapes to its page. The page sends back those of action-schema.ts.
import type { PageFile } from "./action-schema.js";
import type { Choice, Command } from "./stand-in/command-schemas.js";
import type { Message, Modal, User } from "./stand-in/model.js";

/** Discord lets a person without Nitro upload a file of this size. */
export const MAX_UPLOAD_BYTES = 10 * 2 ** 20;

export interface Example {
  readonly title: string;
  /** This is the whole chat message that runs the example. */
  readonly message: string;
  /** The source is attached as a file when it cannot be typed. */
  readonly file?: PageFile;
}

export interface ExampleGroup {
  readonly languageName: string;
  readonly examples: readonly Example[];
}

export interface Person extends User {
  readonly about: string;
  readonly isModerator: boolean;
  readonly roleIds?: readonly string[];
}

export interface Place {
  readonly id: string;
  readonly name: string;
  readonly kind: "channel" | "thread" | "dm";
  /** The place is listed under this heading. */
  readonly section: string;
  readonly topic: string;
  readonly welcome: string;
  /** A DM is shown only to this person. */
  readonly ownerId?: string;
  readonly roles: readonly { readonly id: string; readonly name: string }[];
}

/** `userIds` maps a channel's id to the people who may use the command there. */
export type OfferedCommand = Command & { readonly userIds: Readonly<Record<string, readonly string[]>> };

export type PageEvent =
  | {
      readonly kind: "welcome";
      readonly groups: readonly ExampleGroup[];
      readonly messages: readonly Message[];
      readonly people: readonly Person[];
      readonly places: readonly Place[];
      readonly commands: readonly OfferedCommand[];
    }
  | { readonly kind: "scene"; readonly people: readonly Person[]; readonly places: readonly Place[] }
  | { readonly kind: "message"; readonly message: Message }
  | { readonly kind: "deleted"; readonly ids: readonly string[] }
  | { readonly kind: "commands"; readonly commands: readonly OfferedCommand[] };

export interface OpenModal extends Pick<Modal, "title" | "components"> {
  readonly id: string;
}

export interface ActionResult {
  readonly problem?: string;
  readonly modal?: OpenModal;
  readonly choices?: readonly Choice[];
}
