import { VERSION_USES } from "../../all-features/list.js";
import { button, freshId, MAX_FIELD_LENGTH, type Modal, textField } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { inlineCode, markdown } from "../../discord/markdown.js";
import type { Language } from "../../interpreters/machine.js";
import { findStoredLanguage, type StoredLanguage } from "../../languages/languages.js";
import { discardProposal, findProposal, type Proposal, saveProposal } from "../../languages/proposals.js";
import { loadVocabulary } from "../../languages/server-vocabulary.js";
import { languageOfVersion, loadUpload } from "../../languages/versions.js";
import { wordFor } from "../../languages/vocabulary.js";
import { deletePreviewRun } from "../../runs/previews.js";
import { kindOfFile } from "../../uploads/kinds.js";
import { type Answer, draftOf, openModal, plain, say, show } from "../answer.js";
import { isInServer, type ServerCaller } from "../challenges/access.js";
import type { ChatContext, Control, Press } from "../command.js";
import { withoutFences } from "../programs/read-code.js";
import { canBeTyped } from "../programs/render-echo.js";
import { adderOf, findFileObjection, findObjection } from "./access.js";
import { type FieldName, type Fields, fieldsOf } from "./fields.js";
import { startPreview } from "./preview.js";
import { NO_PLACE, nameTaken } from "./wording.js";

const GONE = say`That preview is over: it was saved, discarded, replaced by a later one, or left for an hour.`;
const CHANGED = say`Someone has updated or removed that language since this preview. Use \`/language update\` again.`;

interface PreviewPress extends Press {
  readonly caller: ServerCaller;
  readonly proposal: Proposal;
  readonly language: Language;
}

export const PREVIEW_CONTROLS: readonly Control[] = [
  previewControl("language-save", whileAllowed(save)),
  previewControl("language-edit", whileAllowed(edit)),
  previewControl("language-discard", async ({ db }, { proposal, language }) => {
    await deletePreviewRun(db, proposal);
    await discardProposal(db, VERSION_USES, proposal);
    return show(say`**Discarded.** Nothing of this try at ${language.name} was saved.`, "update");
  }),
];

type Handler = (context: ChatContext, press: PreviewPress) => Promise<Answer>;

function previewControl(name: string, handle: Handler): Control {
  return {
    name,
    whenSlow: "update",
    async handle(context, press): Promise<Answer> {
      const { caller, argument } = press;
      if (!isInServer(caller)) return GONE;
      const proposal = await findProposal(context.db, argument.split(":")[0] ?? "", caller);
      if (proposal === undefined) return GONE;
      return handle(context, {
        ...press,
        caller,
        proposal,
        language: languageOfVersion(proposal.version_id),
      });
    },
  };
}

/** A preview can outlast a role or a setting, so its proposer's right is checked again. */
function whileAllowed(
  handle: (context: ChatContext, press: PreviewPress, current: StoredLanguage | undefined) => Promise<Answer>,
): Handler {
  return async (context, press) => {
    const { caller, proposal, language } = press;
    const isUpdate = proposal.replaced_version_id !== null;
    const current = isUpdate
      ? await findStoredLanguage(context.db, caller.guildId, language.name)
      : undefined;
    if (isUpdate && current?.version_id !== proposal.replaced_version_id) return CHANGED;
    return (await findObjection(context, caller, current)) ?? handle(context, press, current);
  };
}

async function save(context: ChatContext, { caller, proposal, language }: PreviewPress): Promise<Answer> {
  const outcome = await saveProposal(context.db, proposal.id, await adderOf(context, caller));
  if (outcome === "gone") return GONE;
  if (outcome === "changed_meanwhile") return CHANGED;
  if (outcome === "name_taken") return nameTaken(language.name);
  if (outcome !== "saved") return NO_PLACE[outcome];
  await deletePreviewRun(context.db, proposal);
  const saved = (await loadVocabulary(context, caller.guildId)).named(language.name) ?? language;
  return show(renderSaved(saved, proposal), "update");
}

function renderSaved(
  language: Language,
  { extension, example, replaced_version_id, version_id }: Proposal,
): Draft {
  const word = wordFor(language);
  const isShared = extension !== null && !language.extensions.includes(extension);
  const isNewVersion = replaced_version_id !== null && replaced_version_id !== version_id;
  return {
    lines: [
      markdown`**${language.name} is saved.** Anyone in this server can run it with ${inlineCode(`./run ${word}`)} and a code block or a file.`,
      ...(isShared
        ? [
            markdown`A ${inlineCode(extension)} file already means something else here, so it needs the name too.`,
          ]
        : []),
      ...(isNewVersion
        ? [markdown`Runs that have begun, and challenges, keep the version that they have.`]
        : []),
    ],
    buttons: [
      ...(example === null ? [] : [button("Show the example", `example:${word}`)]),
      button("Write code", `run-form:${word}`),
    ],
  };
}

/** The button opens the form, and the same control runs the example again when the form is sent. */
async function edit(
  context: ChatContext,
  press: PreviewPress,
  current: StoredLanguage | undefined,
): Promise<Answer> {
  const { caller, interaction, proposal, language } = press;
  const file = await loadUpload(context.db, proposal.version_id);
  if (file === undefined) return GONE;
  const old = fieldsOf(language.name, proposal, file);
  if (!interaction.isModalSubmit()) return openModal(editForm(proposal, old, file.fileName));
  const fields = { ...old };
  for (const { id } of formFieldsFor(file.fileName)) {
    const text = interaction.fields.getTextInputValue(id);
    if (text !== "" || fitsForm(old[id]))
      fields[id] = id === "example" ? withoutFences(text, language) : text;
  }
  fields["example-input"] &&= fields["example-input"].replace(/(?<!\n)$/, "\n");
  const answer =
    (await findFileObjection(context, caller, file.data.length)) ??
    (await startPreview(context, caller, interaction, { name: language.name, file, fields, current }));
  if (answer?.kind === "pending") await deletePreviewRun(context.db, proposal);
  // The form has closed by now, so an answer that starts nothing hands the example back.
  const objection = draftOf(answer);
  return objection
    ? plain({ ...objection, output: Buffer.from(interaction.fields.getTextInputValue("example")) })
    : answer;
}

interface FormField {
  readonly id: FieldName;
  readonly label: string;
  readonly description?: string;
  readonly isOneLine?: boolean;
}

const EXAMPLE_FIELDS: readonly FormField[] = [
  { id: "example", label: "Example" },
  { id: "example-input", label: "All of its input" },
];
const START_FIELDS: readonly FormField[] = [
  {
    id: "arguments",
    label: "The interpreter's arguments",
    description: "Such as: --run {program}. Empty means the program's path alone.",
    isOneLine: true,
  },
  {
    id: "program-file",
    label: "The program's file name",
    description: "For an interpreter that opens a fixed name.",
    isOneLine: true,
  },
];
const ENTRY_FIELD: FormField = { id: "entry", label: "The file in the zip that is run", isOneLine: true };

function formFieldsFor(fileName: string): readonly FormField[] {
  const kind = kindOfFile(fileName);
  return [
    ...EXAMPLE_FIELDS,
    ...(kind === "table" ? [] : START_FIELDS),
    ...(kind === "zip" ? [ENTRY_FIELD] : []),
  ];
}

function editForm({ id }: Proposal, fields: Fields, fileName: string): Modal {
  const kept = "It does not fit here. Leave this empty to keep it.";
  return {
    custom_id: freshId(`language-edit:${id}`),
    title: "Try it again",
    components: formFieldsFor(fileName).map((field) =>
      textField(
        fitsForm(fields[field.id]) ? { ...field, value: fields[field.id] } : { ...field, description: kept },
      ),
    ),
  };
}

function fitsForm(text = ""): boolean {
  return text.length <= MAX_FIELD_LENGTH && canBeTyped(text, undefined);
}
