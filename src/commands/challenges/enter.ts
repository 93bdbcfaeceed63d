import type { Caller } from "../../caller.js";
import { type Challenge, languagesOf } from "../../challenges/challenges.js";
import { hadClosedBy, wouldBeLate } from "../../challenges/closing.js";
import { type Entry, loadEntry, submitEntry } from "../../challenges/entries.js";
import { ENTRIES_PER_HOUR, MAX_ENTRIES_PER_PLAYER, MAX_SERVER_ENTRY_BYTES } from "../../challenges/limits.js";
import { boardOf, takesLanguage, wordOf } from "../../challenges/own/names.js";
import { freshId, MAX_FIELD_LENGTH } from "../../discord/components.js";
import { timestamp } from "../../discord/markdown.js";
import type { MessageContent } from "../../discord/read-message.js";
import { sourceOfBytes } from "../../interpreters/kit/source-bytes.js";
import { characterStart, describeBytes } from "../../interpreters/kit/text.js";
import type { Language } from "../../interpreters/machine.js";
import { isOwnId } from "../../interpreters/own/id.js";
import { findLanguage, languageOfId } from "../../interpreters/registry.js";
import { countedBytes } from "../../interpreters/size.js";
import { describeTurnedOff, loadVocabulary } from "../../languages/server-vocabulary.js";
import type { Vocabulary } from "../../languages/vocabulary.js";
import { type Answer, openModal, type PlainAnswer, pending, refuse, say } from "../answer.js";
import type { ChatContext, Command, Control } from "../command.js";
import { withPasteOpened } from "../long-paste.js";
import { fetchProgram } from "../programs/fetch-program.js";
import { findProgram } from "../programs/find-program.js";
import { programFields, readProgramFields } from "../programs/forms.js";
import { languageName } from "../programs/language-option.js";
import { canBeTyped } from "../programs/render-echo.js";
import type { FoundProgram } from "../programs/search.js";
import { renderRefusal } from "../programs/start.js";
import { languageOfUpload } from "../programs/vocabulary.js";
import { readCommand, splitFirstWord } from "../read-command.js";
import {
  type ChallengePress,
  challengeControl,
  onChallenge,
  type Subcommand,
  sentAtMs,
  toNumber,
  withChallenge,
} from "./access.js";
import { refuseTooLarge } from "./render/source-rules.js";
import {
  controlId,
  KNOWN_LATE,
  LATE_RULE,
  NO_SUCH_CHALLENGE,
  promoteButton,
  SERVER_OVER_BUDGET,
} from "./render/wording.js";
import { loadChallengeVocabulary } from "./vocabulary.js";

/** Discord refuses a modal with a longer title. */
const MAX_MODAL_TITLE_LENGTH = 45;

export const NOT_YOUR_ENTRY: PlainAnswer = say`You have no such entry.`;

const NO_ROOM = {
  player_full: say`You have ${MAX_ENTRIES_PER_PLAYER} entries in this challenge, which is the limit. **Try** still works.`,
  server_full: say`This server's entries fill the ${describeBytes(MAX_SERVER_ENTRY_BYTES)} that it may keep. A host can make room with \`/challenge delete\`.`,
  player_over_budget: say`Your recent entries fill the room that one person has, which comes back as they age. **Try** still works.`,
  server_over_budget: say`${SERVER_OVER_BUDGET}`,
};

const FORM_WORDS = {
  try: { verb: "Try", advice: "It runs on the examples, and is not ranked." },
  draft: { verb: "Try", advice: "It runs on every test of the draft, and is never ranked." },
  submit: { verb: "Submit", advice: "Nobody else sees it until the challenge closes." },
  late: { verb: "Submit late", advice: `The deadline has passed. ${LATE_RULE}` },
};

export type Mode = "submit" | "try";

export async function enter(
  context: ChatContext,
  caller: Caller,
  challenge: Challenge,
  mode: Mode,
  { language, source, codelSize, notes }: Omit<FoundProgram, "kind" | "input">,
): Promise<Answer> {
  const read = await fetchProgram({ language, source, codelSize, input: undefined }, context.limits);
  if (read.kind === "problem") return say`${read.problem}`;
  if (!takesLanguage(challenge.rules, language.id))
    return say`This challenge takes only ${describeTaken(challenge)}.`;
  const { maxSourceBytes } = challenge.rules.limits;
  if (countedBytes(read.source, language) > maxSourceBytes)
    return refuseTooLarge(read.source, language, maxSourceBytes);

  const submission = {
    challengeId: challenge.id,
    program: { language: language.id, code: read.source },
    isTry: mode === "try" || challenge.is_draft,
    arrivedAt: new Date(sentAtMs(caller)),
    // An entry's input comes from the tests.
    notes: { hiddenLine: notes?.hiddenLine, ran: notes?.ran },
  };
  const outcome = await submitEntry(context, submission, caller);
  if (outcome === "taken") return pending("private");
  if (outcome === "deleted") return NO_SUCH_CHALLENGE;
  if (outcome === "languages_off") return say`${describeTurnedOff(context.limits) ?? ""}`;
  if (outcome === "checker_off")
    return say`This challenge's checker is in an own language. ${describeTurnedOff(context.limits) ?? ""}`;
  if (outcome === "interpreter_gone")
    return say`The version of ${language.name} that this challenge keeps has been deleted by its author.`;
  if (typeof outcome === "string") return refuse(NO_ROOM[outcome]);
  if (outcome.kind === "refused") return refuse(renderRefusal(outcome));
  return refuse(
    say`You have submitted ${ENTRIES_PER_HOUR} times in an hour, which is the limit. You can again ${timestamp(outcome.attemptsRenewAt, "R")}, and **Try** still works.`,
  );
}

function describeTaken({ rules }: Challenge): string {
  return rules.languages.map(languageName).join(", ");
}

/**
 * Nobody makes a late entry unawares. Code that comes too late without a warning is run as a try, which keeps the code,
 * and whose verdict offers to submit it late.
 */
async function enterUnlessLate(
  ...[context, caller, challenge, mode, program]: Parameters<typeof enter>
): Promise<Answer> {
  const isLate = mode === "submit" && (await wouldBeLate(context.db, challenge, sentAtMs(caller)));
  return enter(context, caller, challenge, isLate ? "try" : mode, program);
}

function openForm(
  challenge: Challenge,
  vocabulary: Vocabulary,
  asked: Mode,
  language?: Language,
  code?: string,
): Answer {
  // The form of a draft is always a try, so that it makes no entry if the draft opens before it is sent.
  const mode = challenge.is_draft ? "try" : asked;
  const allowed = languagesOf(challenge, vocabulary.all);
  if (allowed.length === 0)
    return say`This challenge takes only ${describeTaken(challenge)}, which cannot be used here now. A host can allow other languages with \`/challenge edit\`.`;
  const isLate = mode === "submit" && hadClosedBy(challenge, Date.now());
  const { verb, advice } = FORM_WORDS[challenge.is_draft ? "draft" : isLate ? "late" : mode];
  const title = `${verb}: ${challenge.title}`;
  const chosen =
    allowed.length === 1
      ? allowed[0]
      : allowed.find(({ id }) => language && boardOf(id) === boardOf(language.id));
  const fileAdvice = "It is used instead, and keeps every space and tab.";
  const components = programFields({ language: chosen, source: code, advice }, fileAdvice, allowed);
  const shortTitle = title.slice(0, characterStart(title, MAX_MODAL_TITLE_LENGTH));
  const id = controlId(mode, challenge.id, ...(isLate ? [KNOWN_LATE] : []));
  return openModal({ custom_id: freshId(id), title: shortTitle, components });
}

export async function loadOwnEntry(
  { context, caller, parts }: ChallengePress,
  challenge: Challenge,
): Promise<Entry | undefined> {
  const entry = await loadEntry(context.db, challenge.id, toNumber(parts[0]));
  return entry?.author_id === caller.authorId ? entry : undefined;
}

/** A press opens the entry form, filled with an earlier entry if the id names one. The control also reads the form. */
function formControl(mode: Mode): Control {
  return challengeControl(mode, async (press, challenge) => {
    const { context, caller, interaction, parts } = press;
    const vocabulary = await loadChallengeVocabulary(context, challenge);
    if (interaction.isModalSubmit()) {
      const found = readProgramFields(interaction.fields, vocabulary);
      if (found.kind === "problem") return say`${found.problem}`;
      return (parts.includes(KNOWN_LATE) ? enter : enterUnlessLate)(context, caller, challenge, mode, found);
    }
    if (parts.length === 0) return openForm(challenge, vocabulary, mode);
    const entry = await loadOwnEntry(press, challenge);
    if (entry === undefined) return NOT_YOUR_ENTRY;
    const code = sourceOfBytes(entry.source);
    const language = languageOfId(entry.language);
    const prefill = code.length <= MAX_FIELD_LENGTH && canBeTyped(code, language) ? code : undefined;
    return openForm(challenge, vocabulary, mode, language, prefill);
  });
}

export const ENTRY_CONTROLS: readonly Control[] = [
  formControl("submit"),
  formControl("try"),
  challengeControl("promote", async (press, challenge) => {
    const entry = await loadOwnEntry(press, challenge);
    if (entry === undefined) return NOT_YOUR_ENTRY;
    const { context, caller, parts } = press;
    // A host may have moved the challenge to another version of the language since the try.
    const vocabulary = await loadChallengeVocabulary(context, challenge);
    const language = isOwnId(entry.language)
      ? vocabulary.named(wordOf(entry.language))
      : languageOfId(entry.language);
    if (language === undefined) return say`${vocabulary.describeUnknown(wordOf(entry.language))}`;
    if (!parts.includes(KNOWN_LATE) && (await wouldBeLate(context.db, challenge, sentAtMs(caller))))
      return {
        ...say`**The deadline has passed.** ${LATE_RULE}`,
        buttons: [promoteButton(challenge, entry.number)],
      };
    const source = sourceOfBytes(entry.source);
    return enter(context, caller, challenge, "submit", { language, source });
  }),
];

export function entrySubcommand(mode: Mode): Subcommand {
  return onChallenge(async ({ context, caller, options }, challenge) => {
    const [name, file] = [options.getString("language")?.trim(), options.getAttachment("file")];
    const vocabulary = await loadChallengeVocabulary(context, challenge);
    const named = vocabulary.named(name ?? "");
    if (name && named === undefined) return say`${vocabulary.describeUnknown(name)}`;
    if (file === null) return openForm(challenge, vocabulary, mode, named);
    const language = named ?? languageOfUpload(file, vocabulary);
    if (language === undefined)
      return say`I cannot tell that file's language. Name it in the \`language\` option.`;
    const codelSize = options.getInteger("codel")?.toString();
    return enterUnlessLate(context, caller, challenge, mode, { language, source: file, codelSize });
  });
}

/**
 * Makes `./submit <challenge> <language>` or `./try`. Others would see the code and the verdict, so it needs a DM. An
 * edit of the command is one more entry, and leaves the earlier entry and its verdict as they are.
 */
export function typedEntry(mode: Mode): Command {
  return {
    name: mode,
    followsEdits: true,
    async handle(context, { text, lead, isSpoiler, files = [], repliedTo, caller }): Promise<Answer> {
      const { word, rest } = splitFirstWord({ text, lead });
      const typed = { ...rest, files, isSpoiler };
      if (caller.guildId !== null) {
        const hasCode =
          text.includes("`") ||
          files.length > 0 ||
          findProgram(typed, undefined, undefined, await loadVocabulary(context, caller.guildId)).kind ===
            "found";
        const warning = hasCode
          ? "Everyone here can read that, so I did not take it. You may want to delete it. "
          : "";
        return refuse(say`${warning}To keep your code private, use \`/challenge ${mode}\` or a DM to me.`);
      }
      const own = await withPasteOpened(typed, context.limits);
      const id = word || challengeIdIn(own.paste);
      if (id === "" || findLanguage(id) !== undefined)
        return say`Send \`./${mode}\`, the id at the foot of the challenge's message, the language, and a code block or a file.`;
      return withChallenge(context, caller, id.toLowerCase(), async (serverContext, challenge) => {
        // The blocks of a verdict are tests, not programs.
        const quoted = repliedTo?.isOurs ? undefined : repliedTo?.material;
        const vocabulary = await loadChallengeVocabulary(serverContext, challenge);
        const opened = quoted && (await withPasteOpened(quoted, context.limits, vocabulary));
        // Only now is it known which languages a paste may start with.
        const message =
          own.paste || vocabulary.own.length === 0
            ? own
            : await withPasteOpened(typed, context.limits, vocabulary);
        const found = findProgram(message, opened, undefined, vocabulary);
        if (found.kind !== "problem") return enterUnlessLate(serverContext, caller, challenge, mode, found);
        if (found.lacks !== "code") return say`${found.problem}`;
        return say`After \`./${mode} ${challenge.id}\`, add the language and a code block, or attach a file.`;
      });
    },
  };
}

/** The lead of a pasted entry is its command up to the challenge's id. */
function challengeIdIn(paste: MessageContent | undefined): string {
  return splitFirstWord({ text: readCommand(paste?.lead ?? "", "any")?.text ?? "" }).word;
}
