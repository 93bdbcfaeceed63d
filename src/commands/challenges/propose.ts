// A file, a starter, a form and a command's options all become a proposal here.

import { type Challenge, loadSecrets } from "../../challenges/challenges.js";
import { CLOSED_FOR_GOOD, hadClosedBy } from "../../challenges/closing.js";
import { DEFAULT_DEADLINE, readDeadline } from "../../challenges/format/deadline.js";
import type { ParsedChallenge, Problems } from "../../challenges/format/file.js";
import { languagesSchemaIn, scoringSchema } from "../../challenges/format/schema.js";
import {
  applySourceOptions,
  findSourceOptionProblem,
  type SourceOptions,
} from "../../challenges/format/source-options.js";
import { versionsIn } from "../../challenges/own/names.js";
import { propose, toProposal } from "../../challenges/proposals.js";
import type { Definition, FormFields } from "../../challenges/shapes.js";
import { markdown } from "../../discord/markdown.js";
import { describeTurnedOff, loadVocabulary } from "../../languages/server-vocabulary.js";
import { findUnusable } from "../../languages/versions.js";
import { BUILT_IN, type Vocabulary } from "../../languages/vocabulary.js";
import { type Answer, type PlainAnswer, pending, plain } from "../answer.js";
import type { ChatContext } from "../command.js";
import { languageName } from "../programs/language-option.js";
import { renderRefusal } from "../programs/start.js";
import { type ServerCaller, sentAtMs } from "./access.js";
import { renderRejection } from "./render/outcome.js";
import { SERVER_OVER_BUDGET } from "./render/wording.js";
import { loadChallengeVocabulary } from "./vocabulary.js";

export const CANNOT_POST =
  "I cannot post in this channel. Let me view it and send messages here, or use another. In a private thread, mention me to add me.";
/** The form has no field for the deadline, so going back to it would not help. */
export const ANOTHER_DEADLINE =
  "Use /challenge create with another deadline. The form will still be filled in.";

/** `create`, `starter` and `edit` share these options, which win over the same fields in a file. */
type SharedOptions = Pick<FormFields, "deadline" | "scoring" | "languages" | "isDraft"> & SourceOptions;

export interface Edited {
  readonly challenge: Challenge;
  readonly definition: Definition;
}

export interface HostRequest {
  readonly context: ChatContext;
  readonly caller: ServerCaller;
  readonly settings: SharedOptions;
  readonly edited?: Edited | undefined;
  readonly isFromForm?: boolean;
}

export function reject(
  { edited, isFromForm = false }: Pick<HostRequest, "edited" | "isFromForm">,
  problems: readonly string[],
): PlainAnswer {
  const reasons = problems.map((text) => markdown`${text}`);
  return plain(renderRejection(reasons, edited?.challenge.id ?? "", isFromForm));
}

/** An edit changes no version of an own language. */
export function vocabularyFor({
  context,
  caller,
  edited,
}: Omit<HostRequest, "settings">): Promise<Vocabulary> {
  return edited
    ? loadChallengeVocabulary(context, edited.challenge)
    : loadVocabulary(context, caller.guildId);
}

async function describeUnusable(context: ChatContext, definition: Definition): Promise<string | undefined> {
  for (const id of versionsIn(definition)) {
    const unusable = await findUnusable(context, id);
    if (unusable === undefined) continue;
    const reason = describeTurnedOff(context.limits) ?? "Its author has deleted its interpreter.";
    return `One of the challenge's programs is in ${languageName(id)}. ${reason} Attach a file that does without it.`;
  }
  return undefined;
}

/** Finds the problems that can be known from the options alone, so that a host does not fill in a form in vain. */
export function findEarlyProblem(
  { context, caller, settings, edited, isFromForm }: HostRequest,
  vocabulary: Vocabulary = BUILT_IN,
): string | undefined {
  if (edited === undefined && !settings.isDraft && caller.isDetached) return CANNOT_POST;
  const languages = languagesSchemaIn(vocabulary).safeParse(settings.languages);
  if (!languages.success) return `Languages: ${languages.error.issues[0]?.message}`;
  const sourceProblem = findSourceOptionProblem(settings, context.limits);
  if (sourceProblem !== undefined) return sourceProblem;
  if (settings.deadline === undefined) return undefined;
  if (edited !== undefined && hadClosedBy(edited.challenge, sentAtMs(caller))) return CLOSED_FOR_GOOD;
  const deadline = readDeadline(settings.deadline, Date.now());
  if (deadline.kind !== "problem") return undefined;
  return `Deadline: ${deadline.problem}${isFromForm ? ` ${ANOTHER_DEADLINE}` : ""}`;
}

/**
 * Chooses the deadline to read, or returns undefined to keep an edited challenge's deadline. An unchanged file keeps
 * it: sending `deadline: 7d` a second time does not start the seven days afresh.
 */
function deadlineText(
  { caller, settings, edited }: HostRequest,
  written: string | undefined,
): string | undefined {
  if (edited === undefined)
    return settings.deadline ?? written ?? (settings.isDraft ? undefined : DEFAULT_DEADLINE);
  const { challenge, definition } = edited;
  const isKept =
    hadClosedBy(challenge, sentAtMs(caller)) ||
    [definition.deadline, challenge.deadline.toISOString()].includes(written);
  return settings.deadline ?? (isKept ? undefined : written);
}

export async function sendForChecking(
  request: HostRequest,
  written: ParsedChallenge | Problems,
): Promise<Answer> {
  const { context, caller, settings, edited, isFromForm } = request;
  const vocabulary = await vocabularyFor(request);
  const earlyProblem = findEarlyProblem(request, vocabulary);
  if (earlyProblem !== undefined) return reject(request, [earlyProblem]);
  const read = applySourceOptions(written, settings, context.limits, vocabulary);
  if (read.kind === "problems") return reject(request, read.problems);
  const unusable = await describeUnusable(context, read.definition);
  if (unusable !== undefined) return reject(request, [unusable]);
  const text = deadlineText(request, read.definition.deadline);
  const deadline = text === undefined ? undefined : readDeadline(text, Date.now());
  if (deadline?.kind === "problem")
    return reject(request, [read.describe({ path: ["deadline"], message: deadline.problem })]);

  // A draft keeps its deadline as it is written, to be read when the draft opens.
  const isDraft = edited === undefined ? settings.isDraft === true : edited.challenge.is_draft;
  const definition = {
    ...read.definition,
    ...(isDraft && { deadline: text ?? edited?.definition.deadline }),
    ...(settings.scoring !== undefined && { scoring: scoringSchema.parse(settings.scoring) }),
    ...(settings.languages !== undefined && {
      languages: languagesSchemaIn(vocabulary).parse(settings.languages),
    }),
  };
  const proposal = {
    ...toProposal(definition, context.limits, isDraft ? undefined : deadline?.atMs, edited?.definition),
    sentAtMs: sentAtMs(caller),
    isFromForm,
    draft: isDraft && edited === undefined ? ("aside" as const) : undefined,
    preview:
      isFromForm && edited === undefined && !isDraft ? { deadline: text ?? DEFAULT_DEADLINE } : undefined,
  };
  const outcome = await propose(context, proposal, caller, edited?.challenge.id);
  if (outcome === "taken") return pending("private");
  if (outcome === "server_over_budget") return reject(request, [SERVER_OVER_BUDGET]);
  if (outcome === "being_edited")
    return reject(request, ["Another edit is still being checked. Try again after it."]);
  return { ...reject(request, []), lines: renderRefusal(outcome).lines };
}

export async function loadEdited({ db }: ChatContext, challenge: Challenge): Promise<Edited | undefined> {
  const definition = (await loadSecrets(db, challenge.id))?.definition;
  return definition && { challenge, definition };
}
