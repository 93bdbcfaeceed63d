import { type Challenge, listChallenges, loadSecrets } from "../../challenges/challenges.js";
import { CLOSED_FOR_GOOD, hadClosedBy } from "../../challenges/closing.js";
import { DEFAULT_DEADLINE, readDeadline } from "../../challenges/format/deadline.js";
import { type ParsedChallenge, type Problems, readChallengeFile } from "../../challenges/format/file.js";
import { languagesSchema, scoringSchema } from "../../challenges/format/schema.js";
import { type FormKey, loadForm, saveForm } from "../../challenges/hosts.js";
import { MAX_FILE_BYTES } from "../../challenges/limits.js";
import { propose, toProposal } from "../../challenges/proposals.js";
import type { Definition, FormFields } from "../../challenges/shapes.js";
import { starters } from "../../challenges/starters.js";
import { type ChatFile, downloadText } from "../../discord/attachments.js";
import { markdown } from "../../discord/markdown.js";
import { type Answer, openModal, type PlainAnswer, pending, plain, say } from "../answer.js";
import type { ChatContext, Control } from "../command.js";
import { renderRefusal } from "../programs/start.js";
import {
  type ChallengePress,
  forHosts,
  onChallenge,
  type ServerCaller,
  type Subcommand,
  type SubcommandCall,
  sentAtMs,
  serverControl,
  withChallenge,
} from "./access.js";
import { fieldsOf, hostForm, readHostForm, typedFields } from "./host-form.js";
import { renderRejection } from "./render/outcome.js";
import { NO_SUCH_CHALLENGE, SERVER_OVER_BUDGET } from "./render/wording.js";

const CANNOT_POST =
  "I cannot post in this channel. Let me view it and send messages here, or use another. In a private thread, mention me to add me.";
const TOO_LONG_FOR_FORM = say`That is too long for a form. Get its file with \`/challenge export\`, and attach it to \`/challenge edit\`.`;

/** `create`, `starter` and `edit` share these options, which win over the same fields in a file. */
type SharedOptions = Pick<FormFields, "deadline" | "scoring" | "languages">;

interface Edited {
  readonly challenge: Challenge;
  readonly definition: Definition;
}

interface HostRequest {
  readonly context: ChatContext;
  readonly caller: ServerCaller;
  readonly settings: SharedOptions;
  readonly edited?: Edited | undefined;
  readonly isFromForm?: boolean;
}

export const AUTHOR_SUBCOMMANDS: Readonly<Record<string, Subcommand>> = {
  starter: forHosts(async (call) => {
    const { context, caller, options } = call;
    const pastTitles = (await listChallenges(context.db, caller.guildId)).map(({ title }) => String(title));
    const wanted = options.getString("name");
    const starter = starters().find(({ name, title }) =>
      wanted === null ? !pastTitles.includes(title) : name === wanted,
    );
    if (starter === undefined)
      return say`This server has had every starter. Pick one by \`name\` to run it again.`;
    return sendForChecking(requestOf(call), readChallengeFile(starter.text, context.limits));
  }),

  create: forHosts(async (call) => {
    const [request, file] = [requestOf(call), call.options.getAttachment("file")];
    if (file !== null) return sendFile(request, file);
    const earlyProblem = findEarlyProblem(request);
    if (earlyProblem !== undefined) return reject(request, [earlyProblem]);
    // If the host's last form did not open a challenge, what they typed into it is offered again.
    const key = formKey(call.caller, "");
    const fields = { ...(await loadForm(call.context.db, key)), ...request.settings };
    await saveForm(call.context.db, key, fields);
    return openForm("", fields);
  }),

  edit: forHosts(
    onChallenge(async (call, challenge) => {
      const edited = await loadEdited(call.context, challenge);
      if (edited === undefined) return NO_SUCH_CHALLENGE;
      const [request, file] = [requestOf(call, edited), call.options.getAttachment("file")];
      if (file !== null) return sendFile(request, file);
      const { definition } = edited;
      if (Object.values(request.settings).every((value) => value === undefined))
        return openForm(challenge.id, fieldsOf(definition));
      return sendForChecking(request, { kind: "parsed", definition, describe: ({ message }) => message });
    }),
  ),
};

/** A press opens the form as the host last sent it, and the same control reads the form when it is sent. */
export const formControl: Control = serverControl("form", forHosts(answerFormPress));

async function answerFormPress(
  { context, interaction, parts: [id = ""] }: ChallengePress,
  caller: ServerCaller,
): Promise<Answer> {
  async function openOrRead(edited: Edited | undefined): Promise<Answer> {
    const key = formKey(caller, id);
    const saved = await loadForm(context.db, key);
    if (!interaction.isModalSubmit())
      return openForm(id, saved ?? (edited ? fieldsOf(edited.definition) : {}));
    const fields = { ...saved, ...typedFields(interaction) };
    await saveForm(context.db, key, fields);
    const request = { context, caller, settings: fields, edited, isFromForm: true };
    return sendForChecking(request, readHostForm(fields, edited?.definition, context.limits));
  }

  if (id === "") return openOrRead(undefined);
  return withChallenge(context, caller, id, async (_context, challenge) => {
    const edited = await loadEdited(context, challenge);
    return edited === undefined ? NO_SUCH_CHALLENGE : openOrRead(edited);
  });
}

function requestOf({ context, caller, options }: SubcommandCall, edited?: Edited): HostRequest {
  const option = (name: string): string | undefined => options.getString(name) ?? undefined;
  const [deadline, scoring, languages] = ["deadline", "scoring", "languages"].map(option);
  return { context, caller, settings: { deadline, scoring, languages }, edited };
}

function reject({ edited, isFromForm = false }: HostRequest, problems: readonly string[]): PlainAnswer {
  const reasons = problems.map((text) => markdown`${text}`);
  return plain(renderRejection(reasons, edited?.challenge.id ?? "", isFromForm));
}

/** Finds the problems that can be known from the options alone, so that a host does not fill in a form in vain. */
function findEarlyProblem({ caller, settings, edited }: HostRequest): string | undefined {
  if (edited === undefined && caller.isDetached) return CANNOT_POST;
  const languages = languagesSchema.safeParse(settings.languages);
  if (!languages.success) return `Languages: ${languages.error.issues[0]?.message}`;
  if (settings.deadline === undefined) return undefined;
  if (edited !== undefined && hadClosedBy(edited.challenge, sentAtMs(caller))) return CLOSED_FOR_GOOD;
  const deadline = readDeadline(settings.deadline, Date.now());
  return deadline.kind === "problem" ? `Deadline: ${deadline.problem}` : undefined;
}

/**
 * Chooses the deadline to read, or returns undefined to keep an edited challenge's deadline. An unchanged file keeps
 * it: sending `deadline: 7d` a second time does not start the seven days afresh.
 */
function deadlineText(
  { caller, settings, edited }: HostRequest,
  written: string | undefined,
): string | undefined {
  if (edited === undefined) return settings.deadline ?? written ?? DEFAULT_DEADLINE;
  const { challenge, definition } = edited;
  const isKept =
    hadClosedBy(challenge, sentAtMs(caller)) ||
    [definition.deadline, challenge.deadline.toISOString()].includes(written);
  return settings.deadline ?? (isKept ? undefined : written);
}

async function sendForChecking(request: HostRequest, read: ParsedChallenge | Problems): Promise<Answer> {
  const { context, caller, settings, edited, isFromForm } = request;
  const earlyProblem = findEarlyProblem(request);
  if (earlyProblem !== undefined) return reject(request, [earlyProblem]);
  if (read.kind === "problems") return reject(request, read.problems);
  const text = deadlineText(request, read.definition.deadline);
  const deadline = text === undefined ? undefined : readDeadline(text, Date.now());
  if (deadline?.kind === "problem")
    return reject(request, [read.describe({ path: ["deadline"], message: deadline.problem })]);

  const definition = {
    ...read.definition,
    ...(settings.scoring !== undefined && { scoring: scoringSchema.parse(settings.scoring) }),
    ...(settings.languages !== undefined && { languages: languagesSchema.parse(settings.languages) }),
  };
  const proposal = {
    ...toProposal(definition, context.limits, deadline?.atMs, edited?.definition),
    sentAtMs: sentAtMs(caller),
    isFromForm,
  };
  const outcome = await propose(context, proposal, caller, edited?.challenge.id);
  if (outcome === "taken") return pending("private");
  if (outcome === "server_over_budget") return reject(request, [SERVER_OVER_BUDGET]);
  if (outcome === "being_edited")
    return reject(request, ["Another edit is still being checked. Try again after it."]);
  return { ...reject(request, []), lines: renderRefusal(outcome).lines };
}

async function sendFile(request: HostRequest, file: ChatFile): Promise<Answer> {
  const downloaded = await downloadText(file, MAX_FILE_BYTES);
  if (downloaded.kind === "problem") return reject(request, [downloaded.problem]);
  // The scoring and the languages may have been set by options, so an edit's file that omits them keeps them.
  const { scoring, languages } = request.edited?.definition ?? {};
  const read = readChallengeFile(downloaded.text, request.context.limits, { scoring, languages });
  return sendForChecking(request, read);
}

function formKey({ guildId, authorId }: ServerCaller, editedId: string): FormKey {
  return { guild_id: guildId, author_id: authorId, challenge_id: editedId };
}

function openForm(editedId: string, fields: FormFields): Answer {
  const modal = hostForm(editedId, fields);
  return modal === undefined ? TOO_LONG_FOR_FORM : openModal(modal);
}

async function loadEdited({ db }: ChatContext, challenge: Challenge): Promise<Edited | undefined> {
  const definition = (await loadSecrets(db, challenge.id))?.definition;
  return definition && { challenge, definition };
}
