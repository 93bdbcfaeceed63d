// The way from a host's form to an open challenge: a question about doubtful lines, the check, a preview, and Publish.
import { createHash } from "node:crypto";
import { loadChallenge, loadSecrets } from "../../challenges/challenges.js";
import { findDoubtfulLines, keepLines, mendLines } from "../../challenges/format/arrows.js";
import { type FormKey, loadForm, saveForm } from "../../challenges/hosts.js";
import { isChallengeId } from "../../challenges/ids.js";
import { findPreview, publish } from "../../challenges/previews.js";
import type { FormFields } from "../../challenges/shapes.js";
import { type Answer, openModal, plain, say } from "../answer.js";
import type { ChatContext, Control } from "../command.js";
import {
  type ChallengePress,
  forHosts,
  inPlace,
  type ServerCaller,
  serverControl,
  withChallenge,
} from "./access.js";
import { fieldsOf, hostForm, readHostForm, typedFields } from "./host-form.js";
import {
  ANOTHER_DEADLINE,
  CANNOT_POST,
  type Edited,
  type HostRequest,
  loadEdited,
  reject,
  sendForChecking,
  vocabularyFor,
} from "./propose.js";
import { loadOutcome, renderOpened } from "./render/outcome.js";
import { renderArrowQuestion } from "./render/preview.js";
import { formButton, NO_SUCH_CHALLENGE, SERVER_OVER_BUDGET } from "./render/wording.js";

/** This many hex digits tell one version of a host's form from another. */
const DIGEST_LENGTH = 12;

const TOO_LONG_FOR_FORM = say`That is too long for a form. Get its file with \`/challenge export\`, and attach it to \`/challenge edit\`.`;
const FORM_GONE = say`That form is no longer stored. It has been published, or it was too old to keep.`;
const PREVIEW_GONE = say`That preview is out of date, so I opened nothing. Publish your newest preview, or send the form again.`;

type FormRequest = Omit<HostRequest, "settings">;

/** A press opens the form as the host last sent it, and the same control reads the form when it is sent. */
export const formControl: Control = controlOfForm("form", async (request, saved, { interaction }) => {
  const { edited } = request;
  if (interaction.isModalSubmit()) return sendForm(request, { ...saved, ...typedFields(interaction) });
  return openForm(edited, saved ?? (edited ? fieldsOf(edited.definition) : {}));
});

export const FORM_FLOW_CONTROLS: readonly Control[] = [
  controlOfForm("arrows", async (request, saved, { parts: [, choice, digest] }) => {
    if (saved === undefined) return FORM_GONE;
    // The host's answer is about the lines that were shown. If the form has changed since, the host is asked anew.
    if (digest !== digestOf(saved)) return sendForm(request, saved);
    const doubtful = findDoubtfulLines(saved, request.edited && fieldsOf(request.edited.definition));
    return sendForm(request, (choice === "mend" ? mendLines : keepLines)(saved, doubtful));
  }),

  serverControl("publish", forHosts(answerPublish)),

  serverControl(
    "preview",
    forHosts(async ({ context: { db } }: ChallengePress, { guildId, authorId }: ServerCaller) => {
      const judging = await findPreview(db, guildId, authorId);
      return judging === undefined ? say`I have no preview of yours.` : plain(await loadOutcome(db, judging));
    }),
  ),
];

export function formKey({ guildId, authorId }: ServerCaller, edited: Edited | undefined): FormKey {
  return { guild_id: guildId, author_id: authorId, challenge_id: edited?.challenge.id ?? "" };
}

export function openForm(edited: Edited | undefined, fields: FormFields): Answer {
  const modal = hostForm(edited?.challenge.id ?? "", fields);
  return modal === undefined ? TOO_LONG_FOR_FORM : openModal(modal);
}

/** Makes a control about a host's saved form. Its argument starts with the id of the edited challenge, if there is one. */
function controlOfForm(
  action: string,
  handle: (request: FormRequest, saved: FormFields | undefined, press: ChallengePress) => Promise<Answer>,
): Control {
  async function answer(press: ChallengePress, caller: ServerCaller): Promise<Answer> {
    const { context } = press;
    const [id = ""] = press.parts;
    const handleWith = async (edited: Edited | undefined): Promise<Answer> =>
      handle(
        { context, caller, edited, isFromForm: true },
        await loadForm(context.db, formKey(caller, edited)),
        press,
      );
    if (id === "") return handleWith(undefined);
    return withChallenge(
      context,
      caller,
      id,
      async (_context, challenge) => {
        const edited = await loadEdited(context, challenge);
        return edited === undefined ? NO_SUCH_CHALLENGE : handleWith(edited);
      },
      "edit",
    );
  }
  return serverControl(action, forHosts(answer));
}

async function sendForm(request: FormRequest, fields: FormFields): Promise<Answer> {
  const { context, caller, edited } = request;
  const key = formKey(caller, edited);
  await saveForm(context.db, key, fields);
  const doubtful = findDoubtfulLines(fields, edited && fieldsOf(edited.definition));
  if (doubtful.length > 0) return plain(renderArrowQuestion(doubtful, key.challenge_id, digestOf(fields)));
  const read = readHostForm(fields, edited?.definition, context.limits, await vocabularyFor(request));
  return sendForChecking({ ...request, settings: fields }, read);
}

function digestOf({ examples, tests }: FormFields): string {
  const hash = createHash("sha256").update(JSON.stringify([examples, tests]));
  return hash.digest("hex").slice(0, DIGEST_LENGTH);
}

/** A refusal is a new message, so that the preview keeps its Publish button. */
async function answerPublish(press: ChallengePress, caller: ServerCaller): Promise<Answer> {
  const { context } = press;
  const [id = ""] = press.parts;
  const refusal = (...reasons: string[]): Answer => reject({ isFromForm: true }, reasons);
  if (caller.isDetached) return refusal(CANNOT_POST);
  const outcome = isChallengeId(id) ? await publish(context, id, caller) : "gone";
  if (outcome === "server_over_budget") return refusal(SERVER_OVER_BUDGET);
  if (outcome === "deadline_passed") return reject({}, ["Its deadline has passed.", ANOTHER_DEADLINE]);
  if (typeof outcome === "object") return refusal(outcome.reason);
  return showPublished(context, press, id);
}

/** A second press of Publish finds the challenge open, and so gets the same answer as the first. */
async function showPublished({ db }: ChatContext, press: ChallengePress, id: string): Promise<Answer> {
  const challenge = await loadChallenge(db, id);
  if (challenge?.guild_id !== press.caller.guildId || challenge.is_draft)
    return { ...PREVIEW_GONE, buttons: [formButton("")] };
  const hasReference = (await loadSecrets(db, id))?.definition.reference !== undefined;
  return inPlace(press, renderOpened(challenge, hasReference));
}
