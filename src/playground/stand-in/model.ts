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
  readonly custom_id?: string;
  readonly disabled?: boolean;
}

export interface ButtonRow {
  readonly type: 1;
  readonly components: readonly Button[];
}

export interface Attachment {
  readonly id: string;
  readonly name: string;
  readonly sizeBytes: number;
  readonly base64: string;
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
  readonly embeds: readonly object[];
  readonly attachments: readonly Attachment[];
  /** Who is notified: user ids, role ids and "everyone". */
  readonly pings: readonly string[];
  readonly nonce?: string;
  /** Set on an answer to an interaction. */
  readonly interaction?: { readonly user: User; readonly commandName?: string; readonly isPrivate: boolean };
}
