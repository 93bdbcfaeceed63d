import { PermissionFlagsBits, RESTJSONErrorCodes } from "discord-api-types/v10";
import type { PageAction, PageFieldValue, PageFile } from "./action-schema.js";
import { type ActionResult, MAX_UPLOAD_BYTES } from "./protocol.js";
import { HOST } from "./scene.js";
import { ApiError } from "./stand-in/api-error.js";
import type { InteractionResult } from "./stand-in/exchange.js";
import { createFile } from "./stand-in/files.js";
import { permissionsOf } from "./stand-in/guilds.js";
import { BOT, nextId } from "./stand-in/ids.js";
import type { Attachment, FieldValue, Message, Modal, User } from "./stand-in/model.js";
import type { StandIn } from "./stand-in/stand-in.js";
import { check } from "./stand-in/user-input.js";

const BOT_MENTION = new RegExp(`^@${BOT.name}\\b`, "i");
/** A client of `/actions` may send these two commands as the text of a message. */
const SAID_COMMAND = /^\s*\/(help|languages)\s*$/;
/** The page does not report that a modal was closed, so the oldest modals are forgotten. */
const MAX_OPEN_MODALS = 50;

/** Carries out on the stand-in what a person does on the page. */
export class Actions {
  private readonly modals = new Map<string, Modal>();

  constructor(
    private readonly standIn: StandIn,
    private readonly defaultChannelId: string,
  ) {}

  async take(action: PageAction): Promise<ActionResult> {
    try {
      const user = this.standIn.chat.user(action.userId ?? HOST.id);
      return this.resultOf(await this.carryOut(user, action.channelId ?? this.defaultChannelId, action));
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      return { problem: error.reason ?? `Discord would refuse that: ${error.message}.` };
    }
  }

  private carryOut(user: User, channelId: string, action: PageAction): Promise<InteractionResult> | Message {
    const { chat, interactions } = this.standIn;
    const find = (id: string): Message => chat.message(channelId, id);
    switch (action.kind) {
      case "say": {
        const { content, replyToId, files = [] } = action;
        const command =
          replyToId === undefined && files.length === 0 ? SAID_COMMAND.exec(content)?.[1] : undefined;
        if (command !== undefined) return interactions.useCommand(user, channelId, command);
        return chat.say(user, channelId, withMention(content), replyToId, { files: files.map(toAttachment) });
      }
      case "edit":
        return chat.reword(user, find(action.messageId), withMention(action.content));
      case "delete":
        return this.delete(user, find(action.messageId));
      case "press":
        return interactions.pressButton(user, find(action.messageId), action.customId);
      case "pick":
        return interactions.pick(user, find(action.messageId), action.customId, action.values);
      case "menu":
        return interactions.useOnMessage(user, find(action.messageId), action.name);
      case "command": {
        const values = mapValues(action.values, (value) =>
          typeof value === "object" ? toAttachment(value) : value,
        );
        return interactions.useCommand(user, channelId, action.name, values, { focused: action.focused });
      }
      case "submit": {
        const modal = this.modals.get(action.modalId);
        check(modal !== undefined, "This form", "it has expired, so copy what you need and open it again.");
        return interactions.submit(user, modal, mapValues(action.values, toFieldValue));
      }
    }
  }

  private delete(user: User, message: Message): Message {
    const { chat } = this.standIn;
    const guild = chat.guildOf(chat.channel(message.channelId));
    const isModerator =
      guild !== undefined && permissionsOf(guild, user) & PermissionFlagsBits.ManageMessages;
    if (message.author.id !== user.id && !isModerator)
      throw new ApiError(403, RESTJSONErrorCodes.MissingPermissions);
    chat.remove([message]);
    return message;
  }

  private resultOf(result: InteractionResult): ActionResult {
    if (result === "unanswered") return { problem: "The application did not respond." };
    if (Array.isArray(result)) return { choices: result };
    if (result === "acknowledged" || result.kind === "message") return {};
    const id = nextId();
    this.modals.set(id, result);
    for (const old of [...this.modals.keys()].slice(0, -MAX_OPEN_MODALS)) this.modals.delete(old);
    return { modal: { id, title: result.title, components: result.components } };
  }
}

/** Turns a leading `@Tarpit` into a mention, as Discord's client does when a person picks the name. */
function withMention(content: string): string {
  return content.replace(BOT_MENTION, `<@${BOT.id}>`);
}

function toAttachment({ name, base64 }: PageFile): Attachment {
  const file = createFile(name, Buffer.from(base64, "base64"));
  check(
    file.sizeBytes <= MAX_UPLOAD_BYTES,
    name,
    `Discord allows ${MAX_UPLOAD_BYTES / 2 ** 20} MiB in a file.`,
  );
  return file;
}

function toFieldValue(value: PageFieldValue): FieldValue {
  if (typeof value === "string" || value.every((each) => typeof each === "string")) return value;
  return value.flatMap((each) => (typeof each === "string" ? [] : toAttachment(each)));
}

function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  convert: (value: From) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, convert(value)]));
}
