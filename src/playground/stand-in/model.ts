// What the stand-in stores. The page reads these shapes, and the playground's history is written in them.

export interface User {
  readonly id: string;
  readonly name: string;
  readonly isBot: boolean;
}

export interface Button {
  readonly type: 2;
  readonly style: number;
  readonly label?: string;
  readonly emoji?: { readonly name: string };
  readonly custom_id?: string;
  readonly url?: string;
  readonly disabled?: boolean;
}

export interface SelectOption {
  readonly label: string;
  readonly value: string;
  readonly description?: string;
  readonly default?: boolean;
}

export interface Select {
  readonly type: 3;
  readonly custom_id: string;
  readonly options: readonly SelectOption[];
  readonly placeholder?: string;
  readonly min_values?: number;
  readonly max_values?: number;
  readonly required?: boolean;
  readonly disabled?: boolean;
}

/** Up to five buttons, or one select. */
export interface ButtonRow {
  readonly type: 1;
  readonly components: readonly (Button | Select)[];
}

export interface Embed {
  readonly title?: string;
  readonly description?: string;
  readonly url?: string;
  readonly color?: number;
  readonly timestamp?: string;
  readonly author?: { readonly name: string };
  readonly footer?: { readonly text: string };
  readonly fields?: readonly { readonly name: string; readonly value: string; readonly inline?: boolean }[];
  readonly image?: { readonly url: string };
  readonly thumbnail?: { readonly url: string };
}

export interface Attachment {
  readonly id: string;
  readonly name: string;
  readonly sizeBytes: number;
  readonly base64: string;
}

/** The interaction that a message answers. */
export interface Cause {
  readonly user: User;
  /** With its subcommand, if it has one. */
  readonly commandName?: string;
  /** Ephemeral: only `user` sees the message. */
  readonly isPrivate: boolean;
  readonly id?: string;
  readonly type?: number;
  readonly isFromMenu?: boolean;
  /** Discord's `authorizing_integration_owners`. */
  readonly owners?: Readonly<Record<number, string>>;
}

export interface Message {
  readonly id: string;
  readonly channelId: string;
  readonly author: User;
  readonly content: string;
  readonly createdAtMs: number;
  readonly editedAtMs?: number;
  readonly replyToId?: string;
  readonly rows: readonly ButtonRow[];
  readonly embeds: readonly Embed[];
  readonly attachments: readonly Attachment[];
  /** Who is notified: user ids, role ids and "everyone". */
  readonly pings: readonly string[];
  readonly nonce?: string;
  readonly isPinned?: boolean;
  /** A deferred answer, shown as "thinking" until it is edited. */
  readonly isLoading?: boolean;
  /** The SUPPRESS_EMBEDS flag, which hides the bot's own embeds as well as link previews. */
  readonly hidesEmbeds?: boolean;
  /** Set on an answer to an interaction. */
  readonly interaction?: Cause;
}

export interface Choice {
  readonly name: string;
  readonly value: string | number;
}

export interface CommandOption {
  readonly type: number;
  readonly name: string;
  readonly description: string;
  readonly required?: boolean;
  readonly autocomplete?: boolean;
  readonly choices?: readonly Choice[];
  readonly options?: readonly CommandOption[];
  readonly channel_types?: readonly number[];
  readonly min_value?: number;
  readonly max_value?: number;
  readonly min_length?: number;
  readonly max_length?: number;
  readonly file_types?: readonly string[];
}

export interface Command {
  readonly id?: string;
  readonly type?: number;
  readonly name: string;
  readonly description: string;
  readonly options?: readonly CommandOption[];
  readonly default_member_permissions?: string | null;
  readonly dm_permission?: boolean | null;
  readonly integration_types?: readonly number[];
  readonly contexts?: readonly number[] | null;
}

export interface TextInput {
  readonly type: 4;
  readonly custom_id: string;
  readonly style: number;
  readonly value?: string;
  readonly placeholder?: string;
  readonly min_length?: number;
  readonly max_length?: number;
  readonly required?: boolean;
}

export interface FileUpload {
  readonly type: 19;
  readonly custom_id: string;
  readonly min_values?: number;
  readonly max_values?: number;
  readonly required?: boolean;
  readonly file_types?: readonly string[];
}

export interface Label {
  readonly type: 18;
  readonly label: string;
  readonly description?: string;
  readonly component: TextInput | Select | FileUpload;
}

export interface TextDisplay {
  readonly type: 10;
  readonly content: string;
}

/** A form that is open on one person's screen. */
export interface Modal {
  readonly custom_id: string;
  readonly title: string;
  readonly components: readonly (Label | TextDisplay)[];
  readonly channelId: string;
  /** The message whose button or select opened it. */
  readonly message?: Message;
  /** The command that opened it, which Discord names above the answer. */
  readonly commandName?: string;
}

/** The text of a text input, the values of a select, or the files of an upload. */
export type FieldValue = string | readonly string[] | readonly Attachment[];
/** A user, a role and a channel are given by their id. */
export type OptionValue = string | number | boolean | Attachment;
