import { readChallengeFile } from "../../challenges/format/file.js";
import { loadForm, saveForm } from "../../challenges/hosts.js";
import { MAX_FILE_BYTES } from "../../challenges/limits.js";
import { wordOf } from "../../challenges/own/names.js";
import { listFreshStarters } from "../../challenges/schedule/fallback.js";
import { findStarter, readTemplate } from "../../challenges/starters.js";
import { type ChatFile, downloadText } from "../../discord/attachments.js";
import { markdown } from "../../discord/markdown.js";
import { type Answer, plain, say } from "../answer.js";
import type { Control } from "../command.js";
import { forHosts, onChallenge, type Subcommand, type SubcommandCall } from "./access.js";
import { formKey, openForm } from "./form-flow.js";
import { fieldsOf } from "./host-form.js";
import {
  type Edited,
  findEarlyProblem,
  type HostRequest,
  loadEdited,
  reject,
  sendForChecking,
  vocabularyFor,
} from "./propose.js";
import { controlId, NO_SUCH_CHALLENGE, templateButton } from "./render/wording.js";
import { noSuchStarter } from "./suggest-starters.js";

export const AUTHOR_SUBCOMMANDS: Readonly<Record<string, Subcommand>> = {
  starter: forHosts(async (call) => {
    const { context, caller, options } = call;
    const wanted = options.getString("name");
    const starter =
      wanted === null ? (await listFreshStarters(context.db, caller.guildId))[0] : findStarter(wanted);
    if (starter === undefined && wanted !== null) return noSuchStarter(wanted);
    if (starter === undefined)
      return say`This server has had every starter. Pick one by \`name\` to run it again.`;
    return sendForChecking(requestOf(call), readChallengeFile(starter.text, context.limits));
  }),

  template: showTemplate,

  create: forHosts((call) => create(call, requestOf(call))),

  edit: forHosts(
    onChallenge(async (call, challenge) => {
      const edited = await loadEdited(call.context, challenge);
      if (edited === undefined) return NO_SUCH_CHALLENGE;
      const [request, file] = [requestOf(call, edited), call.options.getAttachment("file")];
      if (file !== null) return sendFile(request, file);
      const { definition } = edited;
      if (Object.values(request.settings).every((value) => value === undefined))
        return openForm(edited, fieldsOf(definition));
      return sendForChecking(request, { kind: "parsed", definition, describe: ({ message }) => message });
    }),
  ),
};

/** Reads a new challenge from the command's file, or else opens the form. */
export async function create(call: SubcommandCall, request: HostRequest): Promise<Answer> {
  const file = call.options.getAttachment("file");
  if (file !== null) return sendFile(request, file);
  const earlyProblem = findEarlyProblem(request, await vocabularyFor(request));
  if (earlyProblem !== undefined) return reject(request, [earlyProblem]);
  // If the host's last form did not open a challenge, what they typed into it is offered again.
  const key = formKey(call.caller, undefined);
  const fields = { ...(await loadForm(call.context.db, key)), isDraft: undefined, ...request.settings };
  await saveForm(call.context.db, key, fields);
  return openForm(undefined, fields);
}

/** The template holds no secret, so anyone may have it, in any place. */
export const templateControl: Control = { name: controlId("template"), handle: showTemplate };

async function showTemplate(): Promise<Answer> {
  return plain({
    lines: [
      markdown`This is a whole challenge, with a comment on each field. Change what you like, and attach it to \`/challenge create\`.`,
    ],
    files: [{ name: "challenge.yaml", data: readTemplate() }],
  });
}

export function requestOf({ context, caller, options }: SubcommandCall, edited?: Edited): HostRequest {
  const option = (name: string): string | undefined => options.getString(name) ?? undefined;
  const [deadline, scoring, languages] = ["deadline", "scoring", "languages"].map(option);
  const [allowed, forbidden, size] = ["allowed", "forbidden", "size"].map(option);
  return { context, caller, settings: { deadline, scoring, languages, allowed, forbidden, size }, edited };
}

async function sendFile(request: HostRequest, file: ChatFile): Promise<Answer> {
  const downloaded = await downloadText(file, MAX_FILE_BYTES);
  if (downloaded.kind === "problem") return reject(request, [downloaded.problem]);
  // The scoring and the languages may have been set by options, so an edit's file that omits them keeps them.
  const { scoring, languages } = request.edited?.definition ?? {};
  const defaults = { scoring, languages: languages?.map(wordOf) };
  const read = readChallengeFile(
    downloaded.text,
    request.context.limits,
    defaults,
    await vocabularyFor(request),
  );
  if (read.kind === "problems") return { ...reject(request, read.problems), buttons: [templateButton()] };
  return sendForChecking(request, read);
}
