import type { ModalSubmitInteraction } from "discord.js";
import { type Challenge, languagesOf } from "../../challenges/challenges.js";
import { type Entry, loadEntry, submitEntry } from "../../challenges/entries.js";
import { normalise } from "../../challenges/judge/judge-entry.js";
import { ENTRIES_PER_HOUR, MAX_ENTRIES_PER_PLAYER, MAX_SERVER_ENTRY_BYTES } from "../../challenges/limits.js";
import type { ChatFile } from "../../discord/attachments.js";
import type { ChatContext } from "../../discord/chat-context.js";
import { fileField, freshId, MAX_FIELD_LENGTH, selectField, textField } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { type Markdown, markdown, timestamp } from "../../discord/markdown.js";
import type { Caller } from "../../discord/read-caller.js";
import { renderRefusal } from "../../discord/render-refusal.js";
import { characterStart, describeBytes } from "../../interpreters/kit/text.js";
import type { Language } from "../../interpreters/machine.js";
import { describeUnknownLanguage, findLanguage } from "../../interpreters/registry.js";
import type { Answer, Control } from "../command.js";
import { chooseLanguage, fetchParts, languageOfFile } from "../programs/find-program.js";
import { languageChoices } from "../programs/language-option.js";
import { withoutFences } from "../programs/read-code.js";
import { challengeControl, onChallenge, type Press, type Subcommand, sentAtMs, toNumber } from "./access.js";
import { controlId, NO_SUCH_CHALLENGE } from "./render/wording.js";

/** Discord's limit. */
const MAX_MODAL_TITLE_LENGTH = 45;

export const NOT_YOUR_ENTRY: Draft = { lines: [markdown`You have no such entry.`] };

const FULL = {
  player_full: markdown`You have ${MAX_ENTRIES_PER_PLAYER} entries in this challenge, which is the limit. **Try** still works.`,
  server_full: markdown`This server's entries fill the ${describeBytes(MAX_SERVER_ENTRY_BYTES)} that it may keep. A host can make room with \`/challenge delete\`.`,
};

export type Mode = "submit" | "try";

interface Given {
  readonly language: Language;
  readonly source: string | ChatFile;
}

export function say(line: Markdown): Draft {
  return { lines: [line] };
}

export async function enter(
  context: ChatContext,
  caller: Caller,
  challenge: Challenge,
  mode: Mode,
  given: Given,
): Promise<Answer> {
  const { language, source } = given;
  const read = await fetchParts({ language, source, input: undefined }, context.limits);
  if ("problem" in read) return say(markdown`${read.problem}`);
  const allowed = languagesOf(challenge);
  if (!allowed.includes(language))
    return say(markdown`This challenge takes only ${allowed.map((each) => each.name).join(", ")}.`);
  const { maxSourceBytes } = challenge.rules.limits;
  if (Buffer.byteLength(normalise(read.source).replace(/\n$/, "")) > maxSourceBytes)
    return say(markdown`That is larger than this challenge's limit of ${describeBytes(maxSourceBytes)}.`);

  const submission = {
    challengeId: challenge.id,
    program: { language: language.id, code: read.source },
    isTry: mode === "try",
    arrivedAt: new Date(sentAtMs(caller)),
  };
  const outcome = await submitEntry(context, submission, caller);
  if (outcome === "taken") return { pending: "private" };
  if (outcome === "deleted") return NO_SUCH_CHALLENGE;
  if (typeof outcome === "string") return { refusal: say(FULL[outcome]) };
  if ("reason" in outcome) return { refusal: renderRefusal(outcome) };
  const line = markdown`You have submitted ${ENTRIES_PER_HOUR} times in an hour, which is the limit. You can again ${timestamp(outcome.attemptsRenewAt, "R")}, and **Try** still works.`;
  return { refusal: say(line) };
}

function openForm(challenge: Challenge, mode: Mode, language?: Language, code?: string): Answer {
  const allowed = languagesOf(challenge);
  const title = `${mode === "try" ? "Try" : "Submit"}: ${challenge.title}`;
  const chosen = allowed.length === 1 ? allowed[0] : allowed.find((each) => each === language);
  const components = [
    selectField({
      id: "language",
      label: "Language",
      isRequired: true,
      options: languageChoices(chosen, allowed),
    }),
    textField({
      id: "code",
      label: "Code",
      description:
        mode === "try"
          ? "It runs on the examples, and is not ranked."
          : "Nobody else sees it until the challenge closes.",
      value: code,
    }),
    fileField({
      id: "file",
      label: "Or a file",
      description: "It is used instead, and keeps every space and tab.",
    }),
  ];
  const shortTitle = title.slice(0, characterStart(title, MAX_MODAL_TITLE_LENGTH));
  return { modal: { custom_id: freshId(controlId(mode, challenge.id)), title: shortTitle, components } };
}

function readForm({ fields }: ModalSubmitInteraction): Given | Draft {
  const [file, code] = [fields.getUploadedFiles("file")?.first(), fields.getTextInputValue("code")];
  const language = chooseLanguage(fields.getStringSelectValues("language")[0] ?? "", undefined);
  if ("problem" in language) return say(markdown`${language.problem}`);
  if (file === undefined && code === "") return say(markdown`That form had no code and no file.`);
  return { language, source: file ?? withoutFences(code) };
}

export async function loadOwnEntry(
  { context, caller, parts }: Press,
  challenge: Challenge,
): Promise<Entry | undefined> {
  const entry = await loadEntry(context.db, challenge.id, toNumber(parts[0]));
  return entry?.author_id === caller.authorId ? entry : undefined;
}

/** It opens the form, filled with an earlier entry if the id names one, and reads the form when it is sent. */
function formControl(mode: Mode): Control {
  return challengeControl(mode, async (press, challenge) => {
    const { context, caller, interaction, parts } = press;
    if (interaction.isModalSubmit()) {
      const given = readForm(interaction);
      return "lines" in given ? given : enter(context, caller, challenge, mode, given);
    }
    if (parts.length === 0) return openForm(challenge, mode);
    const entry = await loadOwnEntry(press, challenge);
    if (entry === undefined) return NOT_YOUR_ENTRY;
    const code = String(entry.source);
    return openForm(
      challenge,
      mode,
      findLanguage(entry.language),
      code.length > MAX_FIELD_LENGTH ? undefined : code,
    );
  });
}

export const ENTRY_CONTROLS: readonly Control[] = [
  formControl("submit"),
  formControl("try"),
  challengeControl("promote", async (press, challenge) => {
    const entry = await loadOwnEntry(press, challenge);
    const language = entry && findLanguage(entry.language);
    if (entry === undefined || language === undefined) return NOT_YOUR_ENTRY;
    return enter(press.context, press.caller, challenge, "submit", {
      language,
      source: String(entry.source),
    });
  }),
];

export function entrySubcommand(mode: Mode): Subcommand {
  return onChallenge(async ({ context, caller, options }, challenge) => {
    const [name, file] = [options.getString("language")?.trim(), options.getAttachment("file")];
    const named = findLanguage(name ?? "");
    if (name && named === undefined) return say(markdown`${describeUnknownLanguage(name)}`);
    if (file === null) return openForm(challenge, mode, named);
    const language = named ?? languageOfFile(file);
    if (language === undefined)
      return say(markdown`I cannot tell that file's language. Name it in the \`language\` option.`);
    return enter(context, caller, challenge, mode, { language, source: file });
  });
}
