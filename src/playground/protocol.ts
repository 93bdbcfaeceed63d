// What passes between the playground's server and its page.
import type { Message } from "./stand-in/model.js";

export interface Example {
  readonly title: string;
  /** The whole chat message that runs it. */
  readonly message: string;
}

export interface ExampleGroup {
  readonly languageName: string;
  readonly examples: readonly Example[];
}

export type PageEvent =
  | {
      readonly kind: "welcome";
      readonly groups: readonly ExampleGroup[];
      readonly messages: readonly Message[];
    }
  | { readonly kind: "message"; readonly message: Message };

export type PageAction =
  | { readonly kind: "say"; readonly content: string; readonly replyToId?: string }
  | { readonly kind: "press"; readonly messageId: string; readonly customId: string };

export interface ActionResult {
  readonly problem?: string;
}
