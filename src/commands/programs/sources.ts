import {
  type APIButtonComponent,
  ApplicationCommandOptionType,
  type ChatInputCommandInteraction,
  type Message,
} from "discord.js";
import type { Caller } from "../../caller.js";
import { button } from "../../discord/components.js";
import { markdown } from "../../discord/markdown.js";
import { Passage } from "../../discord/markup/passage.js";
import { contentOf, type MessageContent } from "../../discord/read-message.js";
import { MAX_CODEL_PIXELS } from "../../interpreters/machine.js";
import { loadVocabulary } from "../../languages/server-vocabulary.js";
import { type Vocabulary, wordFor } from "../../languages/vocabulary.js";
import type { RunRequest } from "../../runs/start.js";
import type { Problem } from "../../text/problem.js";
import { type Answer, openModal, type PlainAnswer, say } from "../answer.js";
import {
  type ChatContext,
  canReadMessagesIn,
  type Press,
  type SlashOption,
  type TypedCall,
} from "../command.js";
import { canReadAgain, languageRows, type Subject } from "./ask-language.js";
import {
  type Attached,
  attachedInOptions,
  fetchWithInterpreter,
  unreadLanguage,
} from "./attached-interpreter.js";
import { chooseLanguage } from "./choose-language.js";
import { type FetchedProgram, fetchProgram } from "./fetch-program.js";
import {
  commandNameOf,
  type Prefill,
  type ProgramForm,
  programForm,
  readProgramFields,
  SPOILER_FORM,
} from "./forms.js";
import { languageOption } from "./language-option.js";
import { withoutFences } from "./read-code.js";
import { readOneLine } from "./read-one-line.js";
import { type Picked, readProgram } from "./read-program.js";
import type { FoundProgram, IncompleteProgram } from "./search.js";
import { languageOfUpload } from "./vocabulary.js";

// Each `from…` function reads one way of giving the bot a program. It returns the program, or an answer to send.

export type ProgramOrAnswer =
  | { readonly kind: "program"; readonly request: RunRequest }
  | { readonly kind: "answer"; readonly answer: Answer };

export const NO_DEBUGGER =
  "There is no debugger for a language whose interpreter is in Python, JavaScript or WebAssembly. Its programs can still be run.";
const LOST_BREAKS = "Discord turned any line breaks into spaces. Put them back, or paste the program again.";

/** A message's menu is used with no words of one's own. */
const NO_WORDS: MessageContent = { text: "", files: [] };

const { String: TEXT, Attachment: FILE, Integer: INTEGER } = ApplicationCommandOptionType;

export const CODEL_OPTION: SlashOption = {
  type: INTEGER,
  name: "codel",
  description: "For a picture: how many pixels wide a codel is. Without it, the size is found",
  min_value: 1,
  max_value: MAX_CODEL_PIXELS,
};

export const PROGRAM_OPTIONS: SlashOption[] = [
  languageOption("The language. With no code or file, a form opens"),
  { type: TEXT, name: "code", description: "A program of one line" },
  { type: FILE, name: "file", description: "The program as a file. Its extension can name the language" },
  { type: TEXT, name: "input", description: "All the input, as one line. Without it, most programs ask" },
  CODEL_OPTION,
];

export async function fromMessage(
  context: ChatContext,
  { text, lead, isSpoiler, files = [], repliedTo, caller }: TypedCall,
  form: ProgramForm,
  picked?: Picked,
): Promise<ProgramOrAnswer> {
  const quoted = repliedTo?.material;
  const isWithheld = repliedTo !== undefined && !canReadMessagesIn(context, caller.guildId);
  // The lines after the first may be input for code that the bot cannot see, and must not run in its place.
  const mayBeInput = isWithheld && !quoted?.text && files.length === 0 && !text.includes("`");
  const own = { text: mayBeInput ? text.replace(/\n.*/s, "") : text, lead, isSpoiler, files };
  const found = await readProgram(context, caller, own, quoted, picked);
  if (found.kind !== "problem") {
    // The button that offers an attached interpreter would swap a debugger for the word that there is none.
    const notes = form.needsDebugger ? { ...found.notes, mayHaveInterpreter: undefined } : found.notes;
    return { kind: "program", request: { ...found, notes } };
  }
  if (found.candidates) return ask(found, { commandName: commandNameOf(form), messageId: caller.messageId });
  if (found.lacks !== "code") return explain(found.problem);
  const reason = isWithheld
    ? "I may not read that message. Use Apps, then Run code, in its menu."
    : found.problem;
  const write = button("Write code", `${form.controlName}:${found.language ? wordFor(found.language) : ""}`);
  return explain(reason, [write]);
}

export async function fromSlashCommand(
  context: ChatContext,
  { options }: ChatInputCommandInteraction,
  form: ProgramForm,
  caller?: Caller,
): Promise<ProgramOrAnswer> {
  const attached = attachedInOptions(options);
  if (attached !== undefined && "problem" in attached) return explain(attached.problem);
  if (attached !== undefined && caller !== undefined)
    return fromInterpreterOption(context, caller, attached, options);
  const vocabulary = await loadVocabulary(context, caller?.guildId ?? null);
  const file = options.getAttachment("file");
  const line = readOneLine(options.getString("language") ?? "", options.getString("code"), vocabulary);
  const input = options.getString("input")?.concat("\n") ?? line.input;
  const chosen = chooseLanguage(
    line.lead,
    file ? languageOfUpload(file, vocabulary) : vocabulary.named(line.tag),
    vocabulary,
  );
  const { source, isSpoiler } = line;
  const advice = line.mayHaveLostBreaks ? LOST_BREAKS : undefined;
  if (file !== null && source !== undefined) return explain("Give either code or a file, not both.");
  if (chosen.kind === "problem") {
    const isNamed = line.lead.trim() !== "";
    if (file !== null || (isNamed && source === undefined)) return explain(chosen.problem);
    return openForm(form, vocabulary, {
      source,
      input,
      advice,
      isSpoiler,
      languageAdvice: isNamed ? chosen.problem : undefined,
    });
  }
  const { language } = chosen;
  const codelSize = options.getInteger("codel")?.toString();
  if (file !== null) return withFilesFetched(context, { language, source: file, input, codelSize });
  if (source === undefined) return openForm(form, vocabulary, { language, input });
  if (advice !== undefined) return openForm(form, vocabulary, { language, source, input, advice, isSpoiler });
  return { kind: "program", request: { language, source, input, isSpoiler } };
}

/** A form could not hold the interpreter, so the program must come with it. */
async function fromInterpreterOption(
  context: ChatContext,
  caller: Caller,
  attached: Attached,
  options: ChatInputCommandInteraction["options"],
): Promise<ProgramOrAnswer> {
  const [code, file] = [options.getString("code"), options.getAttachment("file")];
  if (options.getString("language") !== null)
    return explain("Give either a language or an interpreter, not both.");
  const source = file ?? (code && withoutFences(code, unreadLanguage(attached.file.name)));
  if (source === null || (file !== null && code !== null))
    return explain("Beside an interpreter, give the program as either code or a file.");
  const input = options.getString("input")?.concat("\n");
  return programOrProblem(await fetchWithInterpreter(context, caller, attached, { source, input }));
}

export async function fromContextMenu(
  context: ChatContext,
  target: Message,
  form: ProgramForm,
  caller?: Caller,
): Promise<ProgramOrAnswer> {
  const content = contentOf(target);
  const found = await readProgram(context, caller, NO_WORDS, content);
  // A press must read the message again. Where it could not, the form asks instead.
  const canAsk = caller && canReadMessagesIn(context, caller.guildId) && canReadAgain(target.client, caller);
  if (found.kind === "problem" && found.candidates && canAsk)
    return ask(found, { commandName: commandNameOf(form), messageId: target.id, isFromMenu: true });
  return fromMenuResult(found, content, form, await loadVocabulary(context, caller?.guildId ?? null));
}

/** Reads the message whose menu was used, after its language has been picked. */
export async function fromMenuAs(
  context: ChatContext,
  content: MessageContent,
  form: ProgramForm,
  picked: Picked,
  caller: Caller,
): Promise<ProgramOrAnswer> {
  const found = await readProgram(context, caller, NO_WORDS, content, picked);
  return fromMenuResult(found, content, form, await loadVocabulary(context, caller.guildId));
}

function fromMenuResult(
  found: FetchedProgram | IncompleteProgram,
  content: MessageContent,
  form: ProgramForm,
  vocabulary: Vocabulary,
): ProgramOrAnswer {
  // No typed command of the caller's could be read again in another language.
  if (found.kind !== "problem") {
    const notes = { ...found.notes, overruledLanguageId: undefined, mayHaveInterpreter: undefined };
    return { kind: "program", request: { ...found, notes } };
  }
  if (content.files.length > 0 && found.source === undefined && found.lacks !== undefined)
    return explain("I cannot tell that file's language. Reply to the message with ./run and the language.");
  if (found.lacks === undefined || (content.text === "" && found.source === undefined))
    return explain(found.problem);
  const { source, input, isSpoiler, candidates } = found;
  if (source !== undefined)
    return openForm(form, vocabulary, {
      source,
      input,
      isSpoiler,
      languageAdvice: candidates && found.problem,
    });
  const whole = Passage.of(content.text).literal("code");
  return openForm(form, vocabulary, { source: whole.text, isSpoiler: whole.isSpoiler });
}

/** A button opens the form, and the same control reads the form when it is sent. */
export async function fromForm(
  context: ChatContext,
  { interaction, argument, caller }: Press,
  form: ProgramForm,
): Promise<ProgramOrAnswer> {
  const vocabulary = await loadVocabulary(context, caller.guildId);
  if (!interaction.isModalSubmit())
    return openForm(form, vocabulary, { language: vocabulary.named(argument) });
  const found = readProgramFields(interaction.fields, vocabulary);
  // The form has closed by now, so its code is handed back.
  const code = Buffer.from(interaction.fields.getTextInputValue("code"));
  if (found.kind === "problem")
    return { kind: "answer", answer: { ...explanation(found.problem), output: code } };
  const typed = interaction.fields.getTextInputValue("input");
  const input = typed === "" ? undefined : typed.replace(/(?<!\n)$/, "\n");
  return withFilesFetched(context, { ...found, input, isSpoiler: argument.startsWith(SPOILER_FORM) });
}

function openForm(form: ProgramForm, vocabulary: Vocabulary, prefill: Prefill): ProgramOrAnswer {
  if (form.needsDebugger && prefill.language?.engine !== undefined) return explain(NO_DEBUGGER);
  const modal = programForm(form, prefill, vocabulary);
  const tooLong = "That is too long for a form. Send it as a file, or in a message after ./run.";
  return modal === undefined ? explain(tooLong) : { kind: "answer", answer: openModal(modal) };
}

async function withFilesFetched(
  { limits }: ChatContext,
  found: Omit<FoundProgram, "kind">,
): Promise<ProgramOrAnswer> {
  return programOrProblem(await fetchProgram(found, limits));
}

function programOrProblem(request: FetchedProgram | Problem): ProgramOrAnswer {
  return request.kind === "problem" ? explain(request.problem) : { kind: "program", request };
}

function ask({ problem, candidates = [] }: IncompleteProgram, subject: Subject): ProgramOrAnswer {
  return { kind: "answer", answer: { ...say`${problem}`, moreRows: languageRows(subject, candidates) } };
}

function explain(reason: string, buttons?: APIButtonComponent[]): ProgramOrAnswer {
  return { kind: "answer", answer: { ...explanation(reason), ...(buttons && { buttons }) } };
}

function explanation(reason: string): PlainAnswer {
  return { ...say`${reason}`, footer: markdown`\`/help\` has an example.` };
}
