import type { Client } from "discord.js";
import { downloadText } from "../discord/attachments.js";
import type { ChatMessage } from "../discord/read-message.js";
import type { Limits } from "../settings/limits.js";
import { LONG_PASTE_NAME } from "./programs/find-program.js";
import { leadingCommandOf } from "./read-command.js";

/** Only these commands take a program, and so can be too long for a message. */
const LONG_COMMANDS = ["run", "debug", "submit", "try"];
/** A paste may hold input too, and a program that is somewhat too large deserves to be told so. */
const MAX_PASTE_IN_SOURCES = 2;

/**
 * Discord's client sends a message that is too long as a file, command and all. This gives such a command its text
 * back. Any other message is left as it is, and a reply to the bot is input whatever it holds.
 */
export async function unpackLongPaste<Read extends ChatMessage>(
  client: Client,
  message: Read,
  limits: Limits,
): Promise<Read> {
  const { content, files: [file, ...otherFiles] = [], repliedTo } = message;
  if (content !== "" || file?.name !== LONG_PASTE_NAME || repliedTo?.isOurs) return message;
  const download = await downloadText(file, MAX_PASTE_IN_SOURCES * limits.maxSourceBytes);
  if (download.kind !== "text") return message;
  // A message has plain line breaks, while a paste from Windows can keep its own.
  const unpacked = { ...message, content: download.text.replaceAll("\r\n", "\n"), files: otherFiles };
  return LONG_COMMANDS.includes(leadingCommandOf(client, unpacked)?.name ?? "") ? unpacked : message;
}
