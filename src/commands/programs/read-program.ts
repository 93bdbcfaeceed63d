// A file beside code has always been the program's input. It is taken for an interpreter only if nothing runs otherwise.
import type { Caller } from "../../caller.js";
import type { MessageContent } from "../../discord/read-message.js";
import type { Language } from "../../interpreters/machine.js";
import { loadVocabulary } from "../../languages/server-vocabulary.js";
import type { Vocabulary } from "../../languages/vocabulary.js";
import { problem } from "../../text/problem.js";
import { kindOfFile } from "../../uploads/kinds.js";
import type { ChatContext } from "../command.js";
import {
  type Attached,
  attachedIn,
  describeNoProgram,
  fetchWithInterpreter,
  unreadLanguage,
} from "./attached-interpreter.js";
import { type FetchedProgram, fetchProgram, findWithPastes } from "./fetch-program.js";
import { partsOfCommand } from "./read-parts.js";
import type { IncompleteProgram } from "./search.js";

/** In a button's id, this stands for the interpreter that is attached to the message. No language's name has an @. */
export const ATTACHED = "@attached";

/** What a person chose with a button, when they were asked what their message means. */
export type Picked = Language | typeof ATTACHED;

/** Finds the program of a message, or of the `quoted` one that it replies to, and downloads the program's files. */
export async function readProgram(
  context: ChatContext,
  caller: Caller | undefined,
  own: MessageContent,
  quoted?: MessageContent,
  picked?: Picked,
): Promise<FetchedProgram | IncompleteProgram> {
  const vocabulary = await loadVocabulary(context, caller?.guildId ?? null);
  const language = picked === ATTACHED ? undefined : picked;
  const found = await findWithPastes(context.limits, own, quoted, language, vocabulary);
  const attached = language === undefined ? attachedIn(own, quoted) : undefined;
  if (attached === undefined || caller === undefined)
    return found.kind === "found" ? fetchProgram(found, context.limits) : found;

  const [firstWord] = partsOfCommand(own, "first").firstWords;
  const isNamed = vocabulary.named(firstWord ?? "") !== undefined;
  if (found.kind === "found" && picked !== ATTACHED) {
    const isOffered = !isNamed && context.limits.ownLanguagesOffBy === undefined;
    const mayHaveInterpreter =
      isOffered && found.source !== attached.file && !attached.file.name.endsWith(".json");
    const notes = { ...found.notes, mayHaveInterpreter: mayHaveInterpreter || undefined };
    return fetchProgram({ ...found, notes }, context.limits);
  }
  if (found.kind === "problem" && isNamed) return found;
  const tried = await readWithInterpreter(context, caller, attached, own, quoted, vocabulary);
  if (tried.kind !== "problem" || found.kind !== "problem" || kindOfFile(attached.file.name) !== "table")
    return tried;
  // A file that is no sound table was more likely input, unless its sender gave no sign of meaning a language.
  const isMisspelled = firstWord !== undefined && !/[=.]/.test(firstWord);
  if (isMisspelled || found.candidates !== undefined || !own.files.includes(attached.file)) return found;
  return problem(`${tried.problem} If that file is input, name the program's language after ./run.`);
}

async function readWithInterpreter(
  context: ChatContext,
  caller: Caller,
  attached: Attached,
  own: MessageContent,
  quoted: MessageContent | undefined,
  vocabulary: Vocabulary,
): Promise<FetchedProgram | IncompleteProgram> {
  const without = (message: MessageContent): MessageContent => ({
    ...message,
    files: message.files.filter((file) => file !== attached.file),
  });
  const language = unreadLanguage(attached.file.name);
  const found = await findWithPastes(
    context.limits,
    without(own),
    quoted && without(quoted),
    language,
    vocabulary,
  );
  if (found.kind === "found") return fetchWithInterpreter(context, caller, attached, found);
  if (found.lacks !== "code") return problem(found.problem);
  return problem(`${describeNoProgram(attached)} To run it as a program, name its language after ./run.`);
}
