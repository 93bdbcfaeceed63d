// A language's fields come as text from a command's options, a settings file or a form, and are checked here once.
import { z } from "zod";
import { bytesOfSource, sourceOfBytes } from "../../interpreters/kit/source-bytes.js";
import { describeBytes, quote } from "../../interpreters/kit/text.js";
import type { UploadSettings } from "../../interpreters/own/interpreter.js";
import { MAX_DESCRIPTION_LENGTH, MAX_EXAMPLE_BYTES, MAX_LINK_LENGTH } from "../../languages/limits.js";
import { readExtension } from "../../languages/names.js";
import type { Details } from "../../languages/tables.js";
import { wordOfName } from "../../languages/vocabulary.js";
import { type Problem, problem } from "../../text/problem.js";
import { MAX_PATH_LENGTH } from "../programs/attached-interpreter.js";

/** These are the names of the command's options, and the keys of a settings file, so they must never change. */
export const FIELD_NAMES = [
  "description",
  "link",
  "extension",
  "example",
  "example-input",
  "entry",
  "arguments",
  "program-file",
] as const;

export type FieldName = (typeof FIELD_NAMES)[number];
/** An empty field is the same as none. */
export type Fields = Partial<Record<FieldName, string | undefined>>;

export const SETTINGS_SUFFIX = ".settings.json";
/** JSON takes up to six characters for a byte of the example or of its input. */
export const MAX_SETTINGS_BYTES: number = 16 * MAX_EXAMPLE_BYTES;

const SETTINGS_FILE = z.partialRecord(z.enum(FIELD_NAMES), z.string().nullable());

interface Checked {
  readonly kind: "checked";
  readonly details: Details;
  readonly settings: UploadSettings;
}

export function checkFields(name: string, fields: Fields): Checked | Problem {
  const line = (field: FieldName): string | undefined =>
    fields[field]?.replace(/[\s\p{Cc}]+/gu, " ").trim() || undefined;
  const [description = null, typedLink, typedExtension] = [
    line("description"),
    line("link"),
    line("extension"),
  ];
  if ((description?.length ?? 0) > MAX_DESCRIPTION_LENGTH)
    return problem(`A description may have ${MAX_DESCRIPTION_LENGTH} characters at most.`);
  const link = typedLink === undefined ? null : readLink(typedLink);
  if (link !== null && typeof link !== "string") return link;
  const extension = typedExtension === undefined ? null : readExtension(typedExtension);
  if (extension !== null && typeof extension !== "string") return extension;

  const [example = null, example_input = null] = [fields.example, fields["example-input"]].map((text) =>
    text ? Buffer.from(bytesOfSource(text)) : null,
  );
  if ([example, example_input].some((bytes) => (bytes?.length ?? 0) > MAX_EXAMPLE_BYTES))
    return problem(`An example and its input may each have ${describeBytes(MAX_EXAMPLE_BYTES)} at most.`);
  const [entry, programFile = defaultProgramFile(name, extension)] = [line("entry"), line("program-file")];
  if ([entry, programFile].some((path = "") => path.length > MAX_PATH_LENGTH))
    return problem(`A file's name may have ${MAX_PATH_LENGTH} characters at most.`);
  return {
    kind: "checked",
    details: { description, link, extension, example, example_input },
    settings: { entry, arguments: fields.arguments?.trim() || undefined, programFile },
  };
}

/** Gives back the fields that `checkFields` made these of. */
export function fieldsOf(name: string, details: Details, settings: UploadSettings): Fields {
  const { description, link, extension, example, example_input } = details;
  const isDefault = settings.programFile === defaultProgramFile(name, extension);
  return {
    description: description ?? undefined,
    link: link ?? undefined,
    extension: extension ?? undefined,
    example: example === null ? undefined : sourceOfBytes(example),
    "example-input": example_input === null ? undefined : sourceOfBytes(example_input),
    entry: settings.entry,
    arguments: settings.arguments,
    "program-file": isDefault ? undefined : settings.programFile,
  };
}

/** The extension is always written, so that a copy under another name gives its interpreter the same file name. */
export function writeSettingsFile(name: string, fields: Fields): Buffer {
  const extension = fields.extension ?? `.${wordOfName(name)}`;
  return Buffer.from(`${JSON.stringify({ ...fields, extension }, undefined, 2)}\n`);
}

export function readSettingsFile(
  fileName: string,
  text: string,
): { readonly kind: "fields"; readonly fields: Fields } | Problem {
  const advice = `The settings option takes the file from /language source whose name ends in ${SETTINGS_SUFFIX}.`;
  const json = parseJson(text);
  if (json instanceof SyntaxError)
    return problem(`${quote(fileName)} is not JSON (${json.message}). ${advice}`);
  const parsed = SETTINGS_FILE.safeParse(json);
  if (!parsed.success) {
    const [key] = parsed.error.issues.flatMap((issue) => ("keys" in issue ? issue.keys : issue.path));
    const fault =
      key === undefined ? "is not a JSON object" : `has a ${quote(String(key))} that I cannot use`;
    return problem(`${quote(fileName)} ${fault}. ${advice}`);
  }
  return {
    kind: "fields",
    fields: Object.fromEntries(Object.entries(parsed.data).map(([key, value]) => [key, value ?? ""])),
  };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    return error;
  }
}

/** Many interpreters check a program's extension. */
function defaultProgramFile(name: string, extension: string | null): string {
  return `program${extension ?? `.${wordOfName(name)}`}`;
}

/** The result has no character that could end a link in a message, and no user name that could pass for its host. */
function readLink(text: string): string | Problem {
  const bare = text.replace(/^<(.*)>$/, "$1");
  const whole = /^[\w-]+(?:\.[\w-]+)+(?:\/|$)/.test(bare) ? `https://${bare}` : bare;
  const url = URL.canParse(whole) ? new URL(whole) : undefined;
  if (url === undefined || !/^https?:$/.test(url.protocol) || url.username + url.password !== "")
    return problem(
      `A link is a web address, such as https://esolangs.org/wiki/Ook!, and ${quote(text)} is not.`,
    );
  const link = url.href.replace(/[\s<>`|\\]/g, encodeURIComponent);
  return link.length > MAX_LINK_LENGTH
    ? problem(`A link may have ${MAX_LINK_LENGTH} characters at most.`)
    : link;
}
