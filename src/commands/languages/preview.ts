// A proposed language's example is an ordinary run, whose private answer has Save, Edit and Discard for its buttons.

import type { BaseInteraction } from "discord.js";
import { VERSION_USES } from "../../all-features/list.js";
import { ellipsize } from "../../discord/components.js";
import { sourceOfBytes } from "../../interpreters/kit/source-bytes.js";
import { runsOn, type Upload } from "../../interpreters/own/interpreter.js";
import type { StoredLanguage } from "../../languages/languages.js";
import { propose } from "../../languages/proposals.js";
import { languageOfVersion } from "../../languages/versions.js";
import { refuseAsFull } from "../../queue/admission.js";
import { oneLargeAtATime } from "../../queue/storage.js";
import { startRun } from "../../runs/start.js";
import { readInterpreter } from "../../uploads/read-interpreter.js";
import { type Answer, draftOf, pending, plain, say } from "../answer.js";
import type { ServerCaller } from "../challenges/access.js";
import type { ChatContext } from "../command.js";
import { answerStart, renderRefusal } from "../programs/start.js";
import { adderOf, isFiltered } from "./access.js";
import { checkFields, type Fields } from "./fields.js";
import { editAndDiscard } from "./render-preview.js";
import { NO_BYTES } from "./wording.js";

/** Discord allows no longer name. */
const MAX_AUTHOR_LENGTH = 32;

export interface Wish {
  readonly name: string;
  readonly file: Pick<Upload, "fileName" | "data">;
  readonly fields: Fields;
  /** The language that is being updated. */
  readonly current: Pick<StoredLanguage, "version_id" | "author_id"> | undefined;
}

/** Checks a language, stores it as a proposal, and runs its example. Without one, an empty program shows that it starts. */
export async function startPreview(
  context: ChatContext,
  caller: ServerCaller,
  interaction: BaseInteraction,
  { name, file, fields, current }: Wish,
): Promise<Answer> {
  const checked = checkFields(name, fields);
  if (checked.kind === "problem") return say`${checked.problem}`;
  const { details, settings } = checked;
  const { description, link, extension } = details;
  for (const [label, text] of Object.entries({ ...(!current && { name }), description, link, extension }))
    if (text && (await isFiltered(context, caller.guildId, text)))
      return say`This server's filter would hide that ${label}. Choose another.`;
  const upload = { ...settings, fileName: file.fileName, data: file.data };
  const interpreter = await readInterpreter(upload);
  if (interpreter.kind === "problem") return say`${interpreter.problem}`;
  if (context.isDiskNearlyFull?.()) return renderRefusal(refuseAsFull("disk"));

  const proposed = { name, upload, runsOn: runsOn(interpreter), details, replaced: current };
  const proposer = { ...(await adderOf(context, caller)), authorName: authorNameOf(interaction) };
  const proposal = await oneLargeAtATime(file.data.length, () =>
    propose(context, VERSION_USES, proposed, proposer),
  );
  if (typeof proposal === "string") return NO_BYTES[proposal];
  const { example, example_input } = details;
  const request = {
    language: languageOfVersion(proposal.version_id),
    source: example === null ? "" : sourceOfBytes(example),
    input: example_input ?? "",
    isFromFile: true,
    notes: { preview: { proposalId: proposal.id, hasExample: example !== null } },
  };
  const outcome = await startRun(context, request, caller, { slot: { ...caller.slot, showsSource: true } });
  const objection = draftOf(answerStart(outcome, context.limits));
  // The proposal is stored all the same, so Edit can try it again with nothing attached anew.
  if (objection !== undefined) return plain({ ...objection, buttons: editAndDiscard(proposal.id) });
  // After the form, the new preview takes the old one's place.
  return pending(interaction.isModalSubmit() ? "update" : "private");
}

function authorNameOf({ member, user }: BaseInteraction): string {
  const nickname = member && ("nickname" in member ? member.nickname : member.nick);
  return ellipsize((nickname ?? user.displayName).replace(/\p{Cc}/gu, " "), MAX_AUTHOR_LENGTH);
}
