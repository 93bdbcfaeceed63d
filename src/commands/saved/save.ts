// The Save button opens a form, and the same control saves the program when that form is sent.
import { type Modal, textField } from "../../discord/components.js";
import { inlineCode, markdown, mention, timestamp } from "../../discord/markdown.js";
import { describeBytes } from "../../interpreters/kit/text.js";
import { MAX_SUMMARY_LENGTH, readLabel } from "../../saved/names.js";
import {
  findSavable,
  MAX_PROGRAMS_PER_PERSON,
  MAX_PROGRAMS_PER_SERVER,
  maxSavedBytes,
  type NoRoom,
  SAVES_PER_MINUTE,
  type SaveOutcome,
  saveProgram,
  type Unsavable,
} from "../../saved/save.js";
import type { Limits } from "../../settings/limits.js";
import { type Answer, openModal, type PlainAnswer, plain, say } from "../answer.js";
import { isInServer } from "../challenges/access.js";
import type { Control } from "../command.js";
import { answerStart, renderRefusal } from "../programs/start.js";
import { saveButton } from "../runs/buttons.js";
import { answerControl, GONE, runControl } from "../runs/controls.js";
import { fileOf, playButtons } from "./render.js";

const MAKE_ROOM = markdown`\`/saved remove\` makes room.`;

export const saveControl: Control = runControl(
  "save",
  {},
  async (context, runId, { caller, interaction }) => {
    // A server that has not added the bot can never remove it, so its programs would be kept for ever.
    if (!isInServer(caller) || interaction.guild === null)
      return say`Programs can be saved only in a server that has added me.`;
    if (!interaction.isModalSubmit()) {
      const run = await findSavable(context, runId, caller);
      return typeof run === "string" ? explain(run, runId, context.limits) : openModal(saveForm(runId));
    }
    const [name, description] = [
      interaction.fields.getTextInputValue("name"),
      interaction.fields.getTextInputValue("description"),
    ];
    // The form has closed by now, so an objection hands its text back.
    const again = (objection: PlainAnswer): Answer => ({
      ...objection,
      output: Buffer.from(`${name}\n${description}`.trim()),
      buttons: [saveButton(runId)],
    });
    const label = readLabel(name, description);
    if (label.kind === "problem") return again(say`${label.problem}`);
    const outcome = await saveProgram(context, runId, label, caller);
    if (typeof outcome === "string") return explain(outcome, runId, context.limits);
    if (outcome.kind === "saved") return confirm(outcome);
    if (outcome.kind === "refused") return again(renderRefusal(outcome));
    return again(
      outcome.kind === "taken"
        ? say`${mention("@", outcome.authorId)} already has a program called ${inlineCode(label.name)} here. Choose another name.`
        : say`You have saved ${SAVES_PER_MINUTE} programs in a minute, which is the limit. Try again ${timestamp(outcome.retryAt, "R")}.`,
    );
  },
);

function saveForm(runId: string): Modal {
  return {
    custom_id: `save:${runId}`,
    title: "Save this program",
    components: [
      textField({
        id: "name",
        label: "Name",
        description: "Anyone in this server can then play it and read its source. Your input is not saved.",
        isRequired: true,
        isOneLine: true,
      }),
      textField({
        id: "description",
        label: "Description",
        description: `Up to ${MAX_SUMMARY_LENGTH} characters, for the list.`,
        isOneLine: true,
      }),
    ],
  };
}

function confirm({ program, replaced }: Extract<SaveOutcome, { kind: "saved" }>): Answer {
  const lost = replaced && !replaced.source.equals(program.source) ? replaced : undefined;
  return plain({
    lines: [
      markdown`**Saved.** Anyone in this server can run it with ${inlineCode(`./play ${program.name}`)}.`,
      ...(lost ? [markdown`It replaces your earlier program of that name, whose source is attached.`] : []),
    ],
    files: lost && [fileOf(lost)],
    buttons: playButtons(program),
  });
}

function explain(reason: Unsavable | NoRoom, runId: string, limits: Limits): Answer {
  switch (reason) {
    case "gone":
      return GONE;
    case "not_author":
      return answerControl(reason, runId);
    case "languages_off":
    case "interpreter_gone":
      return answerStart(reason, limits);
    case "interpreter_attached":
      return say`That program's interpreter was only attached to try it. Add it with \`/language add\`, and run the program again.`;
    case "person_full":
      return say`You have ${MAX_PROGRAMS_PER_PERSON} saved programs in this server, which is the limit. ${MAKE_ROOM}`;
    case "person_too_large":
      return say`That would take your saved programs here past ${describeBytes(maxSavedBytes(limits))}. ${MAKE_ROOM}`;
    case "server_full":
      return say`This server has ${MAX_PROGRAMS_PER_SERVER} saved programs, which is the limit. ${MAKE_ROOM}`;
    case "over_budget":
      return say`I am short of room, and this server keeps more than its share. ${MAKE_ROOM}`;
  }
}
