// An inventor may attach an interpreter to one command, to try it. It is stored with that run, and under no name.

import { extname } from "node:path";
import { ApplicationCommandOptionType, type ChatInputCommandInteraction } from "discord.js";
import type { Caller } from "../../caller.js";
import { type ChatFile, downloadBytes, isSpoilerFile } from "../../discord/attachments.js";
import { Passage } from "../../discord/markup/passage.js";
import type { MessageContent } from "../../discord/read-message.js";
import { quote } from "../../interpreters/kit/text.js";
import type { Language } from "../../interpreters/machine.js";
import { writeOwnId } from "../../interpreters/own/id.js";
import { MAX_UPLOAD_BYTES, runsOn, type UploadSettings } from "../../interpreters/own/interpreter.js";
import { nameOfFile, readExtension } from "../../languages/names.js";
import { spendOnFile, TOO_MANY_FILES } from "../../languages/room.js";
import { describeTurnedOff } from "../../languages/server-vocabulary.js";
import { languageOfVersion, versionOf } from "../../languages/versions.js";
import { workBudget } from "../../queue/storage.js";
import { type Problem, problem } from "../../text/problem.js";
import { MAX_ARGUMENTS_LENGTH } from "../../uploads/command-line.js";
import { kindOfFile } from "../../uploads/kinds.js";
import { readInterpreter } from "../../uploads/read-interpreter.js";
import type { ChatContext, SlashOption } from "../command.js";
import { type FetchedProgram, fetchProgram } from "./fetch-program.js";
import type { FoundProgram } from "./search.js";

export interface Attached {
  readonly file: ChatFile;
  readonly settings: UploadSettings;
}

/** A path of this length still fits a line of `/language show`. */
export const MAX_PATH_LENGTH = 100;
/** Nobody writes a setting later in a message than this. */
const MAX_SETTINGS_LENGTH = 1000;
const TYPED_SETTING = /(?<=^|\s)(entry|arguments|program-file)=(?:["“”]([^"“”\n]*)["“”]|(\S+))/gi;

const { String: TEXT, Attachment: FILE } = ApplicationCommandOptionType;

export const SETTING_OPTIONS: readonly SlashOption[] = [
  {
    type: TEXT,
    name: "entry",
    description: "For a zip: the file in it that is run",
    max_length: MAX_PATH_LENGTH,
  },
  {
    type: TEXT,
    name: "arguments",
    description: "For an interpreter that wants a flag, such as: --run {program}",
    max_length: MAX_ARGUMENTS_LENGTH,
  },
  {
    type: TEXT,
    name: "program-file",
    description: "For an interpreter that opens a fixed file name, such as: code.txt",
    max_length: MAX_PATH_LENGTH,
  },
];

export const INTERPRETER_OPTIONS: readonly SlashOption[] = [
  {
    type: FILE,
    name: "interpreter",
    description: "Your own language's interpreter, to try it. No language is saved",
  },
  ...SETTING_OPTIONS,
];

export function settingsFrom(read: (name: string) => string | null | undefined): UploadSettings {
  const given = (name: string): string | undefined => read(name)?.trim() || undefined;
  return { entry: given("entry"), arguments: given("arguments"), programFile: given("program-file") };
}

export function attachedInOptions(
  options: ChatInputCommandInteraction["options"],
): Attached | Problem | undefined {
  const [file, settings] = [
    options.getAttachment("interpreter"),
    settingsFrom((name) => options.getString(name)),
  ];
  if (file !== null) return { file, settings };
  return Object.values(settings).some(Boolean)
    ? problem("The options entry, arguments and program-file are for an attached interpreter.")
    : undefined;
}

/** Finds the file that could be an interpreter. Code is more likely to be one than a table is, which may be data. */
export function attachedIn(own: MessageContent, quoted?: MessageContent): Attached | undefined {
  const messages = quoted === undefined || quoted.isOurs ? [own] : [own, quoted];
  const files = messages.flatMap((each) => each.files).filter(({ name }) => kindOfFile(name) !== undefined);
  const file = files.find(({ name }) => kindOfFile(name) !== "table") ?? files[0];
  if (file === undefined) return undefined;
  const typed = new Map(messages.toReversed().flatMap(typedSettings));
  return { file, settings: settingsFrom((name) => typed.get(name)) };
}

/** The settings are read as they were typed, since Discord would show `__main__.py` without its underscores. */
function typedSettings({ text, lead }: MessageContent): [name: string, value: string][] {
  const passage = Passage.of(text, lead);
  const words = (passage.firstCode()?.before ?? passage).raw.slice(0, MAX_SETTINGS_LENGTH);
  return Array.from(words.matchAll(TYPED_SETTING), ([, name = "", quoted, bare = ""]) => [
    name.toLowerCase(),
    (quoted ?? bare).replace(/\\(?=[_*])/g, ""),
  ]);
}

/** Stands for the language while the program is looked for, so that nothing is downloaded if there is no program. */
export function unreadLanguage(fileName: string): Language {
  return languageOfVersion(writeOwnId({ name: nameOfFile(fileName), runsOn: "wasi", versionKey: "0" }));
}

export function describeNoProgram({ file }: Attached): string {
  return `To try ${quote(file.name)} as an interpreter, give it a program in a code block or a second file.`;
}

/** Downloads and reads the interpreter, and then the program. */
export async function fetchWithInterpreter(
  { db, limits }: ChatContext,
  { guildId, authorId }: Caller,
  { file, settings }: Attached,
  found: Omit<FoundProgram, "kind" | "language">,
): Promise<FetchedProgram | Problem> {
  const off = describeTurnedOff(limits);
  if (off !== undefined) return problem(`I cannot take ${quote(file.name)} as an interpreter. ${off}`);
  if (await spendOnFile(db, authorId, file.size)) return problem(`${TOO_MANY_FILES} Try again in a minute.`);
  const maxBytes = Math.min(MAX_UPLOAD_BYTES, workBudget(limits.userStoredBytes));
  const download = await downloadBytes(file, maxBytes);
  if (download.kind === "problem")
    return file.size > maxBytes && file.size <= MAX_UPLOAD_BYTES
      ? problem(`${download.problem} /language add takes a larger interpreter than one run does.`)
      : download;
  const programFile = settings.programFile ?? programFileFor(found.source);
  const upload = { ...settings, programFile, fileName: file.name, data: download.bytes };
  const interpreter = await readInterpreter(upload);
  if (interpreter.kind === "problem") return interpreter;
  const place = {
    name: nameOfFile(file.name),
    runsOn: runsOn(interpreter),
    guildId,
    authorId,
    isAttached: true,
  };
  const { id, unstored } = await versionOf(db, upload, place);
  // A traceback quotes the interpreter.
  const isSpoiler = found.isSpoiler || isSpoilerFile(file);
  const program = await fetchProgram({ ...found, isSpoiler, language: languageOfVersion(id) }, limits);
  return program.kind === "problem" ? program : { ...program, newVersion: unstored };
}

/** Many interpreters check the extension, so a program's file keeps its own. */
function programFileFor(source: string | ChatFile): string | undefined {
  const extension = typeof source === "string" ? undefined : readExtension(extname(source.name));
  return typeof extension === "string" ? `program${extension}` : undefined;
}
