import type { APIButtonComponent, ModalSubmitFields } from "discord.js";
import {
  type APIApplicationCommandBasicOption,
  ApplicationCommandOptionType,
  type ChatInputCommandInteraction,
  type Message,
  type ModalSubmitInteraction,
} from "discord.js";
import type { Caller } from "../../caller.js";
import {
  button,
  fileField,
  freshId,
  MAX_FIELD_LENGTH,
  type Modal,
  selectField,
  textField,
} from "../../discord/components.js";
import { markdown } from "../../discord/markdown.js";
import { contentOf } from "../../discord/read-message.js";
import type { Language } from "../../interpreters/machine.js";
import { findLanguage } from "../../interpreters/registry.js";
import type { RunRequest } from "../../runs/start.js";
import type { Problem } from "../../text/problem.js";
import { problem } from "../../text/problem.js";
import type { Answer } from "../answer.js";
import { openModal, plain, refuse } from "../answer.js";
import type { ChatContext, ControlUse, TypedUse } from "../command.js";
import { commandIn } from "../read-command.js";
import {
  chooseLanguage,
  type FoundProgram,
  fetchProgram,
  findProgram,
  type IncompleteProgram,
  languageOfFile,
} from "./find-program.js";
import { languageChoices, languageOption } from "./language-option.js";
import { withoutFences } from "./read-code.js";
import { readOneLine } from "./read-one-line.js";
import { renderEcho } from "./render-echo.js";

// Every way of handing the bot a program. Each gives the request, or what to answer instead.

export type ProgramOrAnswer =
  | { readonly kind: "program"; readonly request: RunRequest }
  | { readonly kind: "answer"; readonly answer: Answer };

const { String: TEXT, Attachment: FILE } = ApplicationCommandOptionType;

export const PROGRAM_OPTIONS: APIApplicationCommandBasicOption[] = [
  languageOption("The language. With no code or file, a form opens"),
  { type: TEXT, name: "code", description: "A program of one line" },
  { type: FILE, name: "file", description: "The program as a file. Its extension can name the language" },
  { type: TEXT, name: "input", description: "All the input, as one line. Without it, the program asks" },
];

export async function fromMessage(
  context: ChatContext,
  use: TypedUse,
  form: ProgramForm,
): Promise<ProgramOrAnswer> {
  const { text, files = [], repliedTo, caller } = use;
  const found = findProgram({ text, files }, repliedTo?.material);
  if (found.kind !== "problem") return fetched(context, found);
  if (found.lacks !== "code") return explain(found.problem);
  const isWithheld = repliedTo !== undefined && !context.canReadMessages && caller.guildId !== null;
  const reason = isWithheld
    ? "I may not read that message. Use Apps, then Run code, in its menu."
    : found.problem;
  const write = button("Write code", `${form.controlName}:${found.language?.id ?? ""}`);
  return explain(reason, [write]);
}

export async function fromSlashCommand(
  context: ChatContext,
  { options }: ChatInputCommandInteraction,
  form: ProgramForm,
): Promise<ProgramOrAnswer> {
  const file = options.getAttachment("file");
  const line = readOneLine(options.getString("language") ?? "", options.getString("code"));
  const input = options.getString("input")?.concat("\n") ?? line.input;
  const chosen = chooseLanguage(line.lead, file ? languageOfFile(file) : findLanguage(line.tag));
  const { source } = line;
  const advice = line.mayHaveLostBreaks ? LOST_BREAKS : undefined;
  if (file !== null && source !== undefined) return explain("Give either code or a file, not both.");
  if (chosen.kind === "problem") {
    const isNamed = line.lead.trim() !== "";
    if (file !== null || (isNamed && source === undefined)) return explain(chosen.problem);
    return openForm(form, { source, input, advice, languageAdvice: isNamed ? chosen.problem : undefined });
  }
  const { language } = chosen;
  if (file !== null) return fetched(context, { language, source: file, input });
  if (source === undefined) return openForm(form, { language, input });
  if (advice !== undefined) return openForm(form, { language, source, input, advice });
  return { kind: "program", request: { language, source, input } };
}

const LOST_BREAKS = "Discord turned any line breaks into spaces. Put them back, or paste the program again.";

export async function fromContextMenu(
  context: ChatContext,
  target: Message,
  form: ProgramForm,
): Promise<ProgramOrAnswer> {
  const material = contentOf(target);
  const command = commandIn(target);
  const found = command
    ? findProgram({ ...material, text: command.text })
    : findProgram({ text: "", files: [] }, material);
  if (found.kind !== "problem") return fetched(context, found);
  return offerForm(found, material.text, material.files.length > 0, form);
}

function offerForm(
  found: IncompleteProgram,
  text: string,
  hasFiles: boolean,
  form: ProgramForm,
): ProgramOrAnswer {
  if (hasFiles && found.source === undefined)
    return explain("I cannot tell that file's language. Reply to the message with ./run and the language.");
  if (found.lacks === undefined || text === "") return explain(found.problem);
  return openForm(form, { source: found.source ?? text, input: found.input });
}

export async function fromForm(
  context: ChatContext,
  use: ControlUse,
  form: ProgramForm,
): Promise<ProgramOrAnswer> {
  const { interaction, argument } = use;
  return interaction.isModalSubmit()
    ? readForm(context, interaction)
    : openForm(form, { language: findLanguage(argument) });
}

async function readForm(context: ChatContext, { fields }: ModalSubmitInteraction): Promise<ProgramOrAnswer> {
  const found = readProgramFields(fields);
  if (found.kind === "problem") return explain(found.problem);
  const input = fields.getTextInputValue("input");
  return fetched(context, { ...found, input: input === "" ? undefined : input.replace(/(?<!\n)$/, "\n") });
}

/** Reads the language, code and file fields, which a challenge's entry form has too. */
export function readProgramFields(fields: ModalSubmitFields): FoundProgram | Problem {
  const [file, code] = [fields.getUploadedFiles("file")?.first(), fields.getTextInputValue("code")];
  const chosen = chooseLanguage(fields.getStringSelectValues("language")[0] ?? "", undefined);
  if (chosen.kind === "problem") return chosen;
  if (file === undefined && code === "") return problem("That form had no code and no file.");
  return { kind: "found", language: chosen.language, source: file ?? withoutFences(code), input: undefined };
}

function openForm(form: ProgramForm, prefill: Prefill): ProgramOrAnswer {
  const modal = programForm(form, prefill);
  const tooLong = "That is too long for a form. Send it as a file, or in a message after ./run.";
  return modal === undefined ? explain(tooLong) : { kind: "answer", answer: openModal(modal) };
}

/** A form or a slash command is gone once it is sent, so a refusal hands its program back. */
export function keepingProgram(
  answer: Answer,
  { language, source, isFromFile }: RunRequest,
  { slot }: Caller,
): Answer {
  if (answer?.kind !== "refusal" || isFromFile || slot?.token === undefined) return answer;
  return refuse({
    ...answer.refusal,
    ...renderEcho({ of: "source", bytes: Buffer.from(source) }, language, false),
  });
}

async function fetched({ limits }: ChatContext, found: Omit<FoundProgram, "kind">): Promise<ProgramOrAnswer> {
  const request = await fetchProgram(found, limits);
  return request.kind === "problem" ? explain(request.problem) : { kind: "program", request };
}

function explain(reason: string, buttons?: APIButtonComponent[]): ProgramOrAnswer {
  const footer = markdown`\`/help\` has an example.`;
  return {
    kind: "answer",
    answer: plain({ lines: [markdown`${reason}`], footer, ...(buttons && { buttons }) }),
  };
}

/** The modal that asks for a program. Its control opens it when pressed, and reads it when it is sent. */
export interface ProgramForm {
  readonly controlName: string;
  readonly title: string;
}

export interface Prefill {
  readonly language?: Language | undefined;
  readonly source?: string | undefined;
  readonly input?: string | undefined;
  readonly advice?: string | undefined;
  readonly languageAdvice?: string | undefined;
}

/** Nothing if the prefill does not fit. */
export function programForm({ controlName, title }: ProgramForm, prefill: Prefill): Modal | undefined {
  const { language, source, input, advice, languageAdvice } = prefill;
  if ([source, input].some((text = "") => text.length > MAX_FIELD_LENGTH)) return undefined;
  const options = languageChoices(language);
  return {
    custom_id: freshId(controlName),
    title,
    components: [
      selectField({
        id: "language",
        label: "Language",
        description: languageAdvice,
        isRequired: true,
        options,
      }),
      textField({ id: "code", label: "Code", description: advice, value: source }),
      fileField({ id: "file", label: "Or a file", description: "It is used instead of the code above." }),
      textField({
        id: "input",
        label: "Input",
        description: "Leave it empty and the program asks.",
        value: input,
      }),
    ],
  };
}
