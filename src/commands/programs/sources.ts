import {
  type APIButtonComponent,
  ApplicationCommandOptionType,
  type ChatInputCommandInteraction,
  type Message,
} from "discord.js";
import { button } from "../../discord/components.js";
import { markdown } from "../../discord/markdown.js";
import { contentOf } from "../../discord/read-message.js";
import { findLanguage } from "../../interpreters/registry.js";
import type { RunRequest } from "../../runs/start.js";
import { type Answer, openModal, say } from "../answer.js";
import {
  type ChatContext,
  canReadMessagesIn,
  type Press,
  type SlashOption,
  type TypedCall,
} from "../command.js";
import { commandIn } from "../read-command.js";
import {
  chooseLanguage,
  type FoundProgram,
  fetchProgram,
  findProgram,
  languageOfFile,
} from "./find-program.js";
import { type Prefill, type ProgramForm, programForm, readProgramFields } from "./forms.js";
import { languageOption } from "./language-option.js";
import { readOneLine } from "./read-one-line.js";

// Each `from…` function reads one way of giving the bot a program. It returns the program, or an answer to send.

export type ProgramOrAnswer =
  | { readonly kind: "program"; readonly request: RunRequest }
  | { readonly kind: "answer"; readonly answer: Answer };

const LOST_BREAKS = "Discord turned any line breaks into spaces. Put them back, or paste the program again.";

const { String: TEXT, Attachment: FILE } = ApplicationCommandOptionType;

export const PROGRAM_OPTIONS: SlashOption[] = [
  languageOption("The language. With no code or file, a form opens"),
  { type: TEXT, name: "code", description: "A program of one line" },
  { type: FILE, name: "file", description: "The program as a file. Its extension can name the language" },
  { type: TEXT, name: "input", description: "All the input, as one line. Without it, the program asks" },
];

export async function fromMessage(
  context: ChatContext,
  { text, files = [], repliedTo, caller }: TypedCall,
  form: ProgramForm,
): Promise<ProgramOrAnswer> {
  const found = findProgram({ text, files }, repliedTo?.material);
  if (found.kind !== "problem") return withFilesFetched(context, found);
  if (found.lacks !== "code") return explain(found.problem);
  const isWithheld = repliedTo !== undefined && !canReadMessagesIn(context, caller.guildId);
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
  if (file !== null) return withFilesFetched(context, { language, source: file, input });
  if (source === undefined) return openForm(form, { language, input });
  if (advice !== undefined) return openForm(form, { language, source, input, advice });
  return { kind: "program", request: { language, source, input } };
}

export async function fromContextMenu(
  context: ChatContext,
  target: Message,
  form: ProgramForm,
): Promise<ProgramOrAnswer> {
  const content = contentOf(target);
  const command = commandIn(target);
  const found = command
    ? findProgram({ ...content, text: command.text })
    : findProgram({ text: "", files: [] }, content);
  if (found.kind !== "problem") return withFilesFetched(context, found);
  if (content.files.length > 0 && found.source === undefined)
    return explain("I cannot tell that file's language. Reply to the message with ./run and the language.");
  if (found.lacks === undefined || content.text === "") return explain(found.problem);
  return openForm(form, { source: found.source ?? content.text, input: found.input });
}

/** A button opens the form, and the same control reads the form when it is sent. */
export async function fromForm(
  context: ChatContext,
  { interaction, argument }: Press,
  form: ProgramForm,
): Promise<ProgramOrAnswer> {
  if (!interaction.isModalSubmit()) return openForm(form, { language: findLanguage(argument) });
  const found = readProgramFields(interaction.fields);
  if (found.kind === "problem") return explain(found.problem);
  const typed = interaction.fields.getTextInputValue("input");
  const input = typed === "" ? undefined : typed.replace(/(?<!\n)$/, "\n");
  return withFilesFetched(context, { ...found, input });
}

function openForm(form: ProgramForm, prefill: Prefill): ProgramOrAnswer {
  const modal = programForm(form, prefill);
  const tooLong = "That is too long for a form. Send it as a file, or in a message after ./run.";
  return modal === undefined ? explain(tooLong) : { kind: "answer", answer: openModal(modal) };
}

async function withFilesFetched(
  { limits }: ChatContext,
  found: Omit<FoundProgram, "kind">,
): Promise<ProgramOrAnswer> {
  const request = await fetchProgram(found, limits);
  return request.kind === "problem" ? explain(request.problem) : { kind: "program", request };
}

function explain(reason: string, buttons?: APIButtonComponent[]): ProgramOrAnswer {
  const footer = markdown`\`/help\` has an example.`;
  return { kind: "answer", answer: { ...say`${reason}`, footer, ...(buttons && { buttons }) } };
}
