import {
  type APIApplicationCommandBasicOption,
  ApplicationCommandOptionType,
  type ChatInputCommandInteraction,
  type Message,
  type ModalSubmitInteraction,
} from "discord.js";
import type { ChatContext } from "../../discord/chat-context.js";
import { button } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { markdown } from "../../discord/markdown.js";
import type { Caller } from "../../discord/read-caller.js";
import { commandIn, materialOf } from "../../discord/read-message.js";
import { findLanguage } from "../../interpreters/registry.js";
import type { RunRequest } from "../../runs/start.js";
import type { Answer, ControlUse, Invocation } from "../command.js";
import {
  chooseLanguage,
  fetchParts,
  findParts,
  type Incomplete,
  languageOfFile,
  type Parts,
} from "./find-program.js";
import { languageOption } from "./language-option.js";
import { type Prefill, type ProgramForm, programForm } from "./program-form.js";
import { withoutFences } from "./read-code.js";
import { readOneLine } from "./read-one-line.js";
import { renderEcho } from "./render-echo.js";

// Every way of handing the bot a program. Each gives the request, or what to answer instead.

export type { ProgramForm };
export type Given = { readonly request: RunRequest } | { readonly answer: Answer };

const { String: TEXT, Attachment: FILE } = ApplicationCommandOptionType;

export const PROGRAM_OPTIONS: APIApplicationCommandBasicOption[] = [
  languageOption("The language. With no code or file, a form opens"),
  { type: TEXT, name: "code", description: "A program of one line" },
  { type: FILE, name: "file", description: "The program as a file. Its extension can name the language" },
  { type: TEXT, name: "input", description: "All the input, as one line. Without it, the program asks" },
];

export async function fromMessage(
  context: ChatContext,
  invocation: Invocation,
  form: ProgramForm,
): Promise<Given> {
  const { text, files = [], repliedTo, origin } = invocation;
  const parts = findParts({ text, files }, repliedTo?.material);
  if (!("problem" in parts)) return fetched(context, parts);
  if (parts.lacks !== "code") return { answer: explain(parts.problem) };
  const isWithheld = repliedTo !== undefined && !context.canReadMessages && origin.guildId !== null;
  const problem = isWithheld
    ? "I may not read that message. Use Apps, then Run code, in its menu."
    : parts.problem;
  const write = button("Write code", `${form.controlName}:${parts.language?.id ?? ""}`);
  return { answer: { ...explain(problem), buttons: [write] } };
}

export async function fromSlashCommand(
  context: ChatContext,
  { options }: ChatInputCommandInteraction,
  form: ProgramForm,
): Promise<Given> {
  const file = options.getAttachment("file");
  const line = readOneLine(options.getString("language") ?? "", options.getString("code"));
  const input = options.getString("input")?.concat("\n") ?? line.input;
  const language = chooseLanguage(line.lead, file ? languageOfFile(file) : findLanguage(line.tag));
  if (file !== null) {
    if (line.source !== undefined) return { answer: explain("Give either code or a file, not both.") };
    return "problem" in language
      ? { answer: explain(language.problem) }
      : fetched(context, { language, source: file, input });
  }
  const { source } = line;
  if ("problem" in language) {
    if (line.lead.trim() !== "" && source === undefined) return { answer: explain(language.problem) };
    const languageAdvice = line.lead.trim() === "" ? undefined : language.problem;
    return openForm(form, {
      source,
      input,
      languageAdvice,
      advice: line.mayHaveLostBreaks ? LOST_BREAKS : undefined,
    });
  }
  if (source === undefined) return openForm(form, { language, input });
  if (line.mayHaveLostBreaks) return openForm(form, { language, source, input, advice: LOST_BREAKS });
  return { request: { language, source, input } };
}

const LOST_BREAKS = "Discord turned any line breaks into spaces. Put them back, or paste the program again.";

export async function fromContextMenu(
  context: ChatContext,
  target: Message,
  form: ProgramForm,
): Promise<Given> {
  const material = materialOf(target);
  const command = commandIn(target);
  const parts = command
    ? findParts({ ...material, text: command.text })
    : findParts({ text: "", files: [] }, material);
  if (!("problem" in parts)) return fetched(context, parts);
  return offerForm(parts, material.text, material.files.length > 0, form);
}

function offerForm(parts: Incomplete, text: string, hasFiles: boolean, form: ProgramForm): Given {
  if (hasFiles && parts.source === undefined)
    return {
      answer: explain(
        "I cannot tell that file's language. Reply to the message with ./run and the language.",
      ),
    };
  if (parts.lacks === undefined || text === "") return { answer: explain(parts.problem) };
  return openForm(form, { source: parts.source ?? text, input: parts.input });
}

export async function fromForm(context: ChatContext, use: ControlUse, form: ProgramForm): Promise<Given> {
  const { interaction, argument } = use;
  return interaction.isModalSubmit()
    ? readForm(context, interaction)
    : openForm(form, { language: findLanguage(argument) });
}

async function readForm(context: ChatContext, { fields }: ModalSubmitInteraction): Promise<Given> {
  const file = fields.getUploadedFiles("file")?.first();
  const [code, input] = [fields.getTextInputValue("code"), fields.getTextInputValue("input")];
  const language = chooseLanguage(fields.getStringSelectValues("language")[0] ?? "", undefined);
  if ("problem" in language) return { answer: explain(language.problem) };
  if (file === undefined && code === "") return { answer: explain("That form had no code and no file.") };
  const wholeLines = input === "" ? undefined : input.replace(/(?<!\n)$/, "\n");
  return fetched(context, { language, source: file ?? withoutFences(code), input: wholeLines });
}

function openForm(form: ProgramForm, prefill: Prefill): Given {
  const modal = programForm(form, prefill);
  const tooLong = "That is too long for a form. Send it as a file, or in a message after ./run.";
  return { answer: modal === undefined ? explain(tooLong) : { modal } };
}

/** A form or a slash command is gone once it is sent, so a refusal hands its program back. */
export function keepingProgram(
  answer: Answer,
  { language, source, isFromFile }: RunRequest,
  { slot }: Caller,
): Answer {
  if (answer === undefined || !("refusal" in answer) || isFromFile || slot?.token === undefined)
    return answer;
  return {
    refusal: {
      ...answer.refusal,
      ...renderEcho({ of: "source", bytes: Buffer.from(source) }, language, false),
    },
  };
}

async function fetched({ limits }: ChatContext, parts: Parts): Promise<Given> {
  const request = await fetchParts(parts, limits);
  return "problem" in request ? { answer: explain(request.problem) } : { request };
}

function explain(problem: string): Draft {
  return { lines: [markdown`${problem}`], footer: markdown`\`/help\` has an example.` };
}
