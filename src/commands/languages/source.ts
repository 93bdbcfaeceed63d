import type { Caller } from "../../caller.js";
import { inlineCode, markdown } from "../../discord/markdown.js";
import type { StoredLanguage } from "../../languages/languages.js";
import { languageOfVersion, loadUpload } from "../../languages/versions.js";
import { type Answer, plain, say } from "../answer.js";
import type { ChatContext } from "../command.js";
import { findFileObjection, isFiltered } from "./access.js";
import { FIELD_NAMES, fieldsOf, SETTINGS_SUFFIX, writeSettingsFile } from "./fields.js";

/** Sends the interpreter byte for byte, and a file with all that its author said about it. Only the caller sees them. */
export async function sendSource(
  context: ChatContext,
  caller: Caller,
  stored: StoredLanguage,
): Promise<Answer> {
  const objection = await findFileObjection(context, caller, stored.file_bytes);
  if (objection !== undefined) return objection;
  const upload = await loadUpload(context.db, stored.version_id);
  if (upload === undefined) return say`That language has just been deleted.`;
  const { name } = languageOfVersion(stored.version_id);
  const fields = fieldsOf(name, stored, upload);
  const hidden: string[] = [];
  for (const field of FIELD_NAMES) {
    if (!(await isFiltered(context, stored.guild_id, fields[field] ?? ""))) continue;
    hidden.push(field);
    fields[field] = undefined;
  }
  const settingsName = `${stored.word}${SETTINGS_SUFFIX}`;
  return plain({
    lines: [
      markdown`This is version ${stored.version_number} of **${name}**. To add it to another server, use \`/language add\` there, with ${inlineCode(upload.fileName)} as its \`file\` and ${inlineCode(settingsName)} as its \`settings\`.`,
      ...(hidden.length > 0
        ? [markdown`This server's filter kept these out of the settings: ${hidden.join(", ")}.`]
        : []),
    ],
    files: [
      { name: upload.fileName, data: Buffer.from(upload.data) },
      { name: settingsName, data: writeSettingsFile(name, fields) },
    ],
  });
}
