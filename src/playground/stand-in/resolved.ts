import { invalidField } from "./api-error.js";
import type { Channel } from "./channel.js";
import type { Chat } from "./chat.js";
import { permissionsOf } from "./guilds.js";
import type { Attachment } from "./model.js";
import { wireAttachment, wireChannel, wireMembership, wireRole, wireUser } from "./wire.js";

/** What Discord's client would say under a field, where it refuses before anything is sent. */
export function check(isValid: boolean, field: string, problem: string): asserts isValid {
  if (!isValid) throw invalidField([field], "BASE_TYPE_INVALID", `${field}: ${problem}`);
}

/** Collects an interaction's `resolved`: the things that its values name by id. Each method says whether there is one. */
export class Resolved {
  private readonly kinds: Record<string, Record<string, object>> = {};

  constructor(
    private readonly chat: Chat,
    private readonly place: Channel,
  ) {}

  toJSON(): object | undefined {
    return Object.keys(this.kinds).length === 0 ? undefined : this.kinds;
  }

  user(id: string): boolean {
    const [user, guild] = [this.chat.users.get(id), this.chat.guildOf(this.place)];
    if (user === undefined) return false;
    if (guild !== undefined) {
      this.add("members", id, {
        ...wireMembership(user, guild),
        permissions: String(permissionsOf(guild, user)),
      });
    }
    return this.add("users", id, wireUser(user));
  }

  role(id: string): boolean {
    const guild = this.chat.guildOf(this.place);
    const role = guild?.roles.get(id);
    return guild !== undefined && role !== undefined && this.add("roles", id, wireRole(role, guild));
  }

  channel(id: string, types: readonly number[] | undefined): boolean {
    const channel = this.chat.channels.get(id);
    if (channel === undefined || types?.includes(channel.type) === false) return false;
    const isInReach =
      channel === this.place || (channel.guildId !== undefined && channel.guildId === this.place.guildId);
    return isInReach && this.add("channels", id, wireChannel(channel));
  }

  file(file: Attachment): boolean {
    this.chat.files.add([file]);
    return this.add("attachments", file.id, {
      ...wireAttachment(file, this.chat.files.origin),
      ephemeral: true,
    });
  }

  private add(kind: string, id: string, data: object): true {
    this.kinds[kind] = { ...this.kinds[kind], [id]: data };
    return true;
  }
}
