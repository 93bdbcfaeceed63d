import { pageWithin } from "../../challenges/boards.js";
import { type Challenge, listChallenges } from "../../challenges/challenges.js";
import { hadClosedBy } from "../../challenges/closing.js";
import { listEntries } from "../../challenges/entries.js";
import { findLastRejected } from "../../challenges/judgings.js";
import { findPreview } from "../../challenges/previews.js";
import { button, selectRows } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { markdown, mention, timestamp } from "../../discord/markdown.js";
import { sourceOfBytes } from "../../interpreters/kit/source-bytes.js";
import { languageOfId } from "../../interpreters/registry.js";
import { plain, say } from "../answer.js";
import type { ChatContext, Control } from "../command.js";
import { canBeTyped, sourceFile } from "../programs/render-echo.js";
import {
  type ChallengePress,
  challengeControl,
  inPlace,
  isHost,
  NOT_A_HOST,
  onChallenge,
  type ServerCaller,
  type Subcommand,
  type SubcommandCall,
  serverControl,
  toNumber,
} from "./access.js";
import { loadOwnEntry, NOT_YOUR_ENTRY } from "./enter.js";
import { loadCard, renderDetails } from "./render/card.js";
import { loadOutcome } from "./render/outcome.js";
import { loadVerdict, summarise } from "./render/verdict.js";
import {
  controlId,
  describePage,
  pageButtons,
  submitButton,
  templateButton,
  titleOf,
} from "./render/wording.js";

/** With the longest titles, this many rows still fit one message. */
const LIST_PAGE_SIZE = 8;
const ENTRIES_PAGE_SIZE = 10;
const SCORING_NAMES = { bytes: "bytes", steps: "steps", both: "bytes and steps", solved: "a puzzle" };

export async function loadList(
  { db }: ChatContext,
  { guildId, authorId }: ServerCaller,
  pageIndex: number,
): Promise<Draft> {
  const all = await listChallenges(db, guildId);
  const page = pageWithin(all.length, pageIndex, LIST_PAGE_SIZE);
  const shown = all.slice(page.index * LIST_PAGE_SIZE, (page.index + 1) * LIST_PAGE_SIZE);
  const rows = shown.map((challenge) => {
    const { scoring, deadline } = challenge;
    const isClosed = hadClosedBy(challenge, Date.now());
    return markdown`${isClosed ? "🏁" : "⛳"} ${titleOf(challenge)}\n-# ${SCORING_NAMES[scoring]} · ${isClosed ? "closed" : "closes"} ${timestamp(deadline, "R")}`;
  });
  const options = shown.map(({ id, title }) => ({ label: String(title), value: id }));
  const hasRejected = (await findLastRejected(db, guildId, authorId)) !== undefined;
  const hasPreview = (await findPreview(db, guildId, authorId)) !== undefined;
  return {
    lines:
      all.length > 0
        ? rows
        : [markdown`This server has no challenges yet. A host can open one with \`/challenge starter\`.`],
    footer: all.length > 0 ? markdown`${describePage(page, "challenge")}` : undefined,
    buttons: [
      ...pageButtons(page, (index) => controlId("list", index)),
      ...(all.length > 0 ? [button("Standings", controlId("standings"))] : [templateButton()]),
      ...(hasRejected ? [button("Why my last check failed", controlId("rejected"))] : []),
      ...(hasPreview ? [button("My preview", controlId("preview"))] : []),
    ],
    moreRows: selectRows(controlId("show"), "Show a challenge", options),
    quotesOthers: true,
  };
}

/**
 * Lists a player's entries, or returns undefined unless the caller is that player or a host. Verdicts quote the
 * program, so only the player can open them.
 */
async function loadEntries(
  { context, caller }: SubcommandCall | ChallengePress,
  challenge: Challenge,
  playerId: string,
  pageIndex: number,
): Promise<Draft | undefined> {
  const isOwn = playerId === caller.authorId;
  if (!isOwn && !(await isHost(context, caller))) return undefined;
  const page = await listEntries(context.db, challenge.id, playerId, pageIndex, ENTRIES_PAGE_SIZE);
  const rows = page.rows.map(
    (entry) => markdown`${summarise(entry)}\n-# ${timestamp(entry.arrived_at, "R")}`,
  );
  const options = page.rows.map((entry) => ({ label: summarise(entry), value: String(entry.number) }));
  return {
    lines: [
      markdown`${titleOf(challenge)} · ${isOwn ? "your entries" : markdown`the entries of ${mention("@", playerId)}`}`,
      ...(rows.length > 0 ? rows : [markdown`*None yet.*`]),
    ],
    footer: page.pageCount > 1 ? markdown`Page ${page.index + 1} of ${page.pageCount}` : undefined,
    buttons: [
      ...(isOwn ? [submitButton(challenge)] : []),
      ...pageButtons(page, (index) => controlId("entries", challenge.id, index, playerId)),
    ],
    moreRows: isOwn ? selectRows(controlId("verdict", challenge.id), "Show a verdict", options) : [],
  };
}

export const BROWSE_SUBCOMMANDS: Readonly<Record<string, Subcommand>> = {
  list: async ({ context, caller }) => plain(await loadList(context, caller, 0)),
  show: onChallenge(async ({ context }, challenge) => plain(await loadCard(context.db, challenge))),
  entries: onChallenge(async (call, challenge) => {
    const playerId = call.options.getUser("player")?.id ?? call.caller.authorId;
    return plain((await loadEntries(call, challenge, playerId, 0)) ?? NOT_A_HOST);
  }),
};

export const BROWSE_CONTROLS: readonly Control[] = [
  serverControl("list", async (press, caller) =>
    inPlace(press, await loadList(press.context, caller, toNumber(press.parts[0]))),
  ),

  serverControl("rejected", async ({ context: { db } }, { guildId, authorId }) => {
    const judging = await findLastRejected(db, guildId, authorId);
    return judging === undefined
      ? say`I have no failed check of yours.`
      : plain(await loadOutcome(db, judging));
  }),

  challengeControl("show", async ({ context }, challenge) => plain(await loadCard(context.db, challenge))),
  challengeControl("details", async (_press, challenge) => plain(renderDetails(challenge))),

  // The Show button on a card that the server's filter has hidden a part of.
  challengeControl("reveal", async ({ context, caller }, challenge) => {
    if (!(await isHost(context, caller)))
      return say`Only a host can see what the filter hid from a challenge.`;
    const { lines } = await loadCard(context.db, challenge);
    const footer = markdown`\`/challenge edit\` changes the text.`;
    return plain({ lines, footer, files: renderDetails(challenge).files });
  }),

  challengeControl("entries", async (press, challenge) => {
    const { caller, parts } = press;
    const playerId = parts[1]?.replace(/\D/g, "") ?? caller.authorId;
    const draft = await loadEntries(press, challenge, playerId, toNumber(parts[0]));
    if (draft === undefined) return NOT_A_HOST;
    return parts.length === 0 ? plain(draft) : inPlace(press, draft);
  }),

  challengeControl("verdict", async (press, challenge) => {
    const entry = await loadOwnEntry(press, challenge);
    if (entry === undefined) return NOT_YOUR_ENTRY;
    const [stem, language] = [`entry-${entry.number}`, languageOfId(entry.language)];
    // Discord shows the start of a .txt file in the chat.
    const isText = canBeTyped(sourceOfBytes(entry.source), language);
    const files = [sourceFile(stem, entry.source, isText ? undefined : language)];
    return plain({ ...(await loadVerdict(press.context.db, challenge, entry)), files });
  }),
];
