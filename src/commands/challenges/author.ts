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
import type { Answer, PlainAnswer } from "../answer.js";
import { openModal, pending, plain, say } from "../answer.js";
import type { ChatContext, Control } from "../command.js";
import { renderRefusal } from "../programs/start-answer.js";
import {
  forHosts,
  isHost,
  NOT_A_HOST,
  onChallenge,
  type ServerCaller,
  type Subcommand,
  type SubcommandUse,
  sentAtMs,
  serverControl,
  withChallenge,
} from "./access.js";
import { fieldsOf, hostForm, readHostForm, typedFields } from "./host-form.js";
import { renderRejection } from "./render/outcome.js";
import { NO_SUCH_CHALLENGE } from "./render/wording.js";

const CANNOT_POST = "I cannot post in this channel. Let me view it and send messages here, or use another.";
const TOO_LONG_FOR_FORM = say(
  markdown`That is too long for a form. Get its file with \`/challenge export\`, and attach it to \`/challenge edit\`.`,
);

/** The options that `create`, `starter` and `edit` share. They win over a file. */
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

function requestOf({ context, caller, options }: SubcommandUse, edited?: Edited): HostRequest {
  const option = (name: string): string | undefined => options.getString(name) ?? undefined;
  const settings = {
    deadline: option("deadline"),
    scoring: option("scoring"),
    languages: option("languages"),
  };
  return { context, caller, settings, edited };
}

function reject({ edited, isFromForm = false }: HostRequest, problems: readonly string[]): PlainAnswer {
  const reasons = problems.map((text) => markdown`${text}`);
  return plain(renderRejection(reasons, edited?.challenge.id ?? "", isFromForm));
}

/** What can be known to be wrong before a host fills in a form. */
function findEarlyProblem({ caller, settings, edited }: HostRequest): string | undefined {
  if (edited === undefined && caller.isDetached) return CANNOT_POST;
  const languages = languagesSchema.safeParse(settings.languages);
  if (!languages.success) return `Languages: ${languages.error.issues[0]?.message}`;
  if (settings.deadline === undefined) return undefined;
  if (edited !== undefined && hadClosedBy(edited.challenge, sentAtMs(caller))) return CLOSED_FOR_GOOD;
  const deadline = readDeadline(settings.deadline, Date.now());
  return deadline.kind === "problem" ? `Deadline: ${deadline.problem}` : undefined;
}

/** Sending the same file again does not start its `7d` afresh. */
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

async function send(request: HostRequest, read: ParsedChallenge | Problems): Promise<Answer> {
  const { context, caller, settings, edited, isFromForm } = request;
  const early = findEarlyProblem(request);
  if (early !== undefined) return reject(request, [early]);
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
  if (outcome === "being_edited")
    return reject(request, ["Another edit is still being checked. Try again after it."]);
  return { ...reject(request, []), lines: renderRefusal(outcome).lines };
}

async function sendFile(request: HostRequest, file: ChatFile): Promise<Answer> {
  const downloaded = await downloadText(file, MAX_FILE_BYTES);
  if (downloaded.kind === "problem") return reject(request, [downloaded.problem]);
  // These may have been options, which the file never had.
  const { scoring, languages } = request.edited?.definition ?? {};
  return send(request, readChallengeFile(downloaded.text, request.context.limits, { scoring, languages }));
}

function formKey({ guildId, authorId }: ServerCaller, editedId: string): FormKey {
  return { guild_id: guildId, author_id: authorId, challenge_id: editedId };
}

function openForm(editedId: string, fields: FormFields): Answer {
  const modal = hostForm(editedId, fields);
  return modal === undefined ? TOO_LONG_FOR_FORM : openModal(modal);
}

async function withDefinition(
  { db }: ChatContext,
  challenge: Challenge,
  handle: (edited: Edited) => Promise<Answer>,
): Promise<Answer> {
  const definition = (await loadSecrets(db, challenge.id))?.definition;
  return definition === undefined ? NO_SUCH_CHALLENGE : handle({ challenge, definition });
}

export const AUTHOR_SUBCOMMANDS: Readonly<Record<string, Subcommand>> = {
  starter: forHosts(async (use) => {
    const { context, caller, options } = use;
    const had = (await listChallenges(context.db, caller.guildId)).map(({ title }) => String(title));
    const wanted = options.getString("name");
    const starter = starters().find(({ name, title }) =>
      wanted === null ? !had.includes(title) : name === wanted,
    );
    if (starter === undefined)
      return say(markdown`This server has had every starter. Pick one by \`name\` to run it again.`);
    return send(requestOf(use), readChallengeFile(starter.text, context.limits));
  }),

  create: forHosts(async (use) => {
    const [request, file] = [requestOf(use), use.options.getAttachment("file")];
    if (file !== null) return sendFile(request, file);
    const problem = findEarlyProblem(request);
    if (problem !== undefined) return reject(request, [problem]);
    // What is left of a form that did not open a challenge is offered again.
    const key = formKey(use.caller, "");
    const fields = { ...(await loadForm(use.context.db, key)), ...request.settings };
    await saveForm(use.context.db, key, fields);
    return openForm("", fields);
  }),

  edit: forHosts(
    onChallenge((use, challenge) =>
      withDefinition(use.context, challenge, async (edited) => {
        const [request, file] = [requestOf(use, edited), use.options.getAttachment("file")];
        if (file !== null) return sendFile(request, file);
        if (Object.values(request.settings).every((value) => value === undefined))
          return openForm(challenge.id, fieldsOf(edited.definition));
        return send(request, {
          kind: "parsed",
          definition: edited.definition,
          describe: ({ message }) => message,
        });
      }),
    ),
  ),
};

/** Pressed, it opens the form as the host last sent it. It also reads the form. */
export const formControl: Control = serverControl(
  "form",
  async ({ context, interaction, parts: [id = ""] }, caller) => {
    if (!(await isHost(context, caller))) return NOT_A_HOST;
    const handle = async (edited: Edited | undefined): Promise<Answer> => {
      const key = formKey(caller, id);
      const saved = await loadForm(context.db, key);
      if (!interaction.isModalSubmit())
        return openForm(id, saved ?? (edited ? fieldsOf(edited.definition) : {}));
      const fields = { ...saved, ...typedFields(interaction) };
      await saveForm(context.db, key, fields);
      const request = { context, caller, settings: fields, edited, isFromForm: true };
      return send(request, readHostForm(fields, edited?.definition, context.limits));
    };
    return id === ""
      ? handle(undefined)
      : withChallenge(context, caller, id, (_context, challenge) =>
          withDefinition(context, challenge, handle),
        );
  },
);
