// `/host language` shows how an own language stands in a challenge, and lets a host change that.
import { ButtonStyle } from "discord.js";
import type { Challenge } from "../../challenges/challenges.js";
import { findKeptVersion } from "../../challenges/own/kept-versions.js";
import { moveToVersion, rankOverall } from "../../challenges/own/moving.js";
import { boardOf, renamePrograms, versionsIn } from "../../challenges/own/names.js";
import { button } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { markdown } from "../../discord/markdown.js";
import type { Language } from "../../interpreters/machine.js";
import { isOwnId } from "../../interpreters/own/id.js";
import { loadVocabulary } from "../../languages/server-vocabulary.js";
import { wordFor } from "../../languages/vocabulary.js";
import { type Answer, plain, say } from "../answer.js";
import { type ChatContext, type Control, subcommand } from "../command.js";
import type { HostSubcommand } from "../host/subcommand.js";
import { languageOption } from "../programs/language-option.js";
import {
  type ChallengePress,
  challengeControl,
  forHosts,
  inPlace,
  isInServer,
  onChallenge,
} from "./access.js";
import { CHALLENGE } from "./definition.js";
import { loadEdited, sendForChecking } from "./propose.js";
import { controlId, NO_SUCH_CHALLENGE, titleOf } from "./render/wording.js";
import { suggest } from "./suggest.js";
import { loadChallengeVocabulary } from "./vocabulary.js";

interface Standing {
  /** The version that the challenge gives to new entries. */
  readonly language: Language;
  /** The server's version, if that is another. */
  readonly newer: Language | undefined;
  readonly isLate: boolean;
}

/** Calls `handle` if the word names one of the challenge's own languages. */
async function withStanding(
  context: ChatContext,
  challenge: Challenge,
  word: string,
  handle: (standing: Standing) => Promise<Answer>,
): Promise<Answer> {
  const vocabulary = await loadChallengeVocabulary(context, challenge);
  const language = vocabulary.named(word);
  if (language === undefined) return say`${vocabulary.describeUnknown(word)}`;
  if (!isOwnId(language.id)) return say`${language.name} is built in, so it has no versions to choose from.`;
  const current = (await loadVocabulary(context, challenge.guild_id)).named(word);
  const isNewer = current?.name === language.name && current.id !== language.id;
  const kept = await findKeptVersion(context.db, challenge.id, language.id);
  return handle({ language, newer: isNewer ? current : undefined, isLate: kept?.is_late ?? true });
}

function renderStanding(challenge: Challenge, { language, newer, isLate }: Standing): Draft {
  const { name } = language;
  const idOf = (action: string): string => controlId(action, challenge.id, wordFor(language));
  const moving = [
    markdown`${titleOf(challenge)} keeps an earlier version of **${name}**. If you move it:`,
    markdown`- New entries and tries get the newest version.`,
    markdown`- The entries so far keep their version, their verdict and their place on the same board.`,
    markdown`- A reference solution, a generator or a checker in ${name} moves too, and must pass the check again. If that changes the tests or the checker, every entry is judged again.`,
  ];
  const late = markdown`${name} was added after the challenge opened, so it ranks only on its own board, and gives no points. It may have been made for this task, so read \`/language source\` before you rank it overall.`;
  return {
    lines: [
      ...(newer ? moving : [markdown`${titleOf(challenge)} has the newest version of **${name}**.`]),
      ...(isLate ? [late] : []),
    ],
    buttons: [
      ...(newer ? [button("Move it", idOf("move-language"), ButtonStyle.Primary)] : []),
      ...(isLate ? [button("Rank it overall", idOf("rank-language"))] : []),
    ],
  };
}

export const LANGUAGE_SUBCOMMAND: HostSubcommand = {
  definition: subcommand(
    "language",
    "Move a challenge to an own language's newest version, or rank that language overall",
    languageOption("One of this server's own languages", true),
    CHALLENGE,
  ),
  handle: onChallenge(({ context, options }, challenge) =>
    withStanding(context, challenge, options.getString("language", true).trim(), async (standing) =>
      plain(renderStanding(challenge, standing)),
    ),
  ),
  suggest,
};

function languageControl(
  action: string,
  handle: (press: ChallengePress, challenge: Challenge, standing: Standing) => Promise<Answer>,
): Control {
  return challengeControl(
    action,
    forHosts((press: ChallengePress, challenge: Challenge) =>
      withStanding(press.context, challenge, press.parts[0] ?? "", (standing) =>
        handle(press, challenge, standing),
      ),
    ),
  );
}

export const LANGUAGE_CONTROLS: readonly Control[] = [
  languageControl("move-language", async (press, challenge, standing) => {
    const { context, caller } = press;
    const { newer } = standing;
    if (newer === undefined) return inPlace(press, renderStanding(challenge, standing));
    const edited = await loadEdited(context, challenge);
    if (edited === undefined || !isInServer(caller)) return NO_SUCH_CHALLENGE;
    const isMoved = (id: string): boolean => boardOf(id) === boardOf(newer.id);
    if (!versionsIn(edited.definition).some(isMoved)) {
      await moveToVersion(context, challenge.id, newer.id);
      return inPlace(press, renderStanding(challenge, { ...standing, newer: undefined }));
    }
    const definition = renamePrograms(edited.definition, (id) => (isMoved(id) ? newer.id : id));
    const request = { context, caller, settings: {}, edited };
    return sendForChecking(request, { kind: "parsed", definition, describe: ({ message }) => message });
  }),

  languageControl("rank-language", async (press, challenge, standing) => {
    await rankOverall(press.context, challenge.id, standing.language.id);
    const { lines, buttons } = renderStanding(challenge, { ...standing, isLate: false });
    return inPlace(press, {
      lines: [markdown`**${standing.language.name}** now ranks overall.`, ...lines],
      buttons,
    });
  }),
];
