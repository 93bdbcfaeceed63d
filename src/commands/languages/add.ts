// `/language add` and `/language update` read their options here, and end in a preview.
import type { ChatInputCommandInteraction } from "discord.js";
import { type ChatFile, downloadBytes, downloadSource, downloadText } from "../../discord/attachments.js";
import { quote } from "../../interpreters/kit/text.js";
import { MAX_UPLOAD_BYTES, type Upload } from "../../interpreters/own/interpreter.js";
import { findStoredLanguage, type StoredLanguage } from "../../languages/languages.js";
import { MAX_EXAMPLE_BYTES } from "../../languages/limits.js";
import { findNameProblem } from "../../languages/names.js";
import { findLackOfPlace } from "../../languages/room.js";
import { languageOfVersion, loadUpload } from "../../languages/versions.js";
import { type Problem, problem } from "../../text/problem.js";
import { kindOfFile } from "../../uploads/kinds.js";
import { type Answer, say } from "../answer.js";
import type { ServerCaller } from "../challenges/access.js";
import type { ChatContext } from "../command.js";
import { TOPICS } from "../help/topics.js";
import { unreadLanguage } from "../programs/attached-interpreter.js";
import { withoutFences } from "../programs/read-code.js";
import { adderOf, findFileObjection, findObjection, withLanguage } from "./access.js";
import {
  FIELD_NAMES,
  type Fields,
  fieldsOf,
  MAX_SETTINGS_BYTES,
  readSettingsFile,
  SETTINGS_SUFFIX,
} from "./fields.js";
import { startPreview } from "./preview.js";
import { NO_PLACE, nameTaken } from "./wording.js";

/** An option cannot be sent empty, so this is how an update takes a field away. */
const CLEAR = "-";

type Options = ChatInputCommandInteraction["options"];
type ReadFields = { readonly kind: "fields"; readonly fields: Fields } | Problem;

export async function addLanguage(
  context: ChatContext,
  caller: ServerCaller,
  interaction: ChatInputCommandInteraction,
): Promise<Answer> {
  const objection = await findObjection(context, caller, undefined);
  if (objection !== undefined) return objection;
  const name = interaction.options.getString("name", true).trim().normalize();
  if ((await findStoredLanguage(context.db, caller.guildId, name)) !== undefined) return nameTaken(name);
  const unfit = findNameProblem(name, ["languages", ...TOPICS.map((topic) => topic.name)]);
  if (unfit !== undefined) return say`${unfit.problem}`;
  const lack = await findLackOfPlace(context.db, await adderOf(context, caller));
  return lack === undefined ? readAndPreview(context, caller, interaction, name, undefined) : NO_PLACE[lack];
}

export function updateLanguage(
  context: ChatContext,
  caller: ServerCaller,
  interaction: ChatInputCommandInteraction,
): Promise<Answer> {
  return withLanguage(context, caller, interaction.options.getString("name", true), async (current) => {
    const objection = await findObjection(context, caller, current);
    return (
      objection ??
      readAndPreview(context, caller, interaction, languageOfVersion(current.version_id).name, current)
    );
  });
}

async function readAndPreview(
  context: ChatContext,
  caller: ServerCaller,
  interaction: ChatInputCommandInteraction,
  name: string,
  current: StoredLanguage | undefined,
): Promise<Answer> {
  const { options } = interaction;
  const attached = options.getAttachment("file");
  const objection = await findFileObjection(context, caller, attached?.size ?? current?.file_bytes ?? 0);
  if (objection !== undefined) return objection;
  const file = await readFile(context, attached, current);
  if ("problem" in file) return say`${file.problem}`;
  const given = await readFields(options);
  if (given.kind === "problem") return say`${given.problem}`;
  const fields = { ...(current && keptFields(name, current, file.fileName)), ...given.fields };
  return startPreview(context, caller, interaction, { name, file, fields, current });
}

async function readFile(
  { db }: ChatContext,
  attached: ChatFile | null,
  current: StoredLanguage | undefined,
): Promise<Upload | Problem> {
  if (attached === null)
    return (
      (current && (await loadUpload(db, current.version_id))) ??
      problem("That language has just been deleted.")
    );
  if (attached.name.endsWith(SETTINGS_SUFFIX))
    return problem(
      `${quote(attached.name)} goes in the settings option, and the interpreter in the file option.`,
    );
  const download = await downloadBytes(attached, MAX_UPLOAD_BYTES);
  return download.kind === "problem" ? download : { fileName: attached.name, data: download.bytes };
}

/** An update keeps every field that it does not give, except a setting that its new kind of file cannot take. */
function keptFields(name: string, current: StoredLanguage, fileName: string): Fields {
  const kind = kindOfFile(fileName);
  return {
    ...fieldsOf(name, current, current.settings),
    ...(kind !== "zip" && { entry: undefined }),
    ...(kind === "table" && { arguments: undefined }),
  };
}

/** An option wins over the same field in a settings file. */
async function readFields(options: Options): Promise<ReadFields> {
  const [settingsFile, exampleFile] = [
    options.getAttachment("settings"),
    options.getAttachment("example-file"),
  ];
  const read: ReadFields =
    settingsFile === null ? { kind: "fields", fields: {} } : await downloadSettings(settingsFile);
  if (read.kind === "problem") return read;
  const fields = { ...read.fields };
  for (const field of FIELD_NAMES) {
    const text = options.getString(field);
    if (text === null) continue;
    const isCleared = text.trim() === CLEAR && options.getSubcommand() === "update";
    fields[field] = isCleared
      ? ""
      : field === "example-input"
        ? `${text}\n`
        : field === "example"
          ? withoutFences(text)
          : text;
  }
  if (exampleFile === null) return { kind: "fields", fields };
  if (options.getString("example") !== null) return problem("Give either example or example-file, not both.");
  const example = await downloadSource(
    exampleFile,
    MAX_EXAMPLE_BYTES,
    unreadLanguage(options.getString("name", true)),
  );
  return example.kind === "problem"
    ? example
    : { kind: "fields", fields: { ...fields, example: example.text.replaceAll("\r\n", "\n") } };
}

async function downloadSettings(file: ChatFile): Promise<ReadFields> {
  const download = await downloadText(file, MAX_SETTINGS_BYTES);
  return download.kind === "problem" ? download : readSettingsFile(file.name, download.text);
}
