import { type APIButtonComponent, ButtonStyle } from "discord.js";
import { pageWithin } from "../../challenges/boards.js";
import { type ListedDraft, listDrafts, queueOf } from "../../challenges/schedule/drafts.js";
import { listFreshStarters } from "../../challenges/schedule/fallback.js";
import { beatAfter, describeRhythm } from "../../challenges/schedule/rhythm.js";
import { loadSchedule, type Schedule } from "../../challenges/schedule/schedules.js";
import type { Database } from "../../db/schema.js";
import { button, selectRows } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { type Markdown, markdown, mention, timestamp } from "../../discord/markdown.js";
import { counted } from "../../interpreters/kit/text.js";
import { controlId, describePage, pageButtons, titleOf } from "../challenges/render/wording.js";
import { ALERTS } from "./alerts.js";

/** With the longest titles and alerts, this many drafts still fit one message. */
const PAGE_SIZE = 6;
const MAX_SHOWN_ALERTS = 2;

/** The view shows one page, or else the page of a chosen draft, with that draft's buttons. */
export interface QueueView {
  readonly pageIndex?: number;
  readonly chosenId?: string;
  readonly news?: Markdown;
}

export async function loadQueue(db: Database, guildId: string, view: QueueView = {}): Promise<Draft> {
  const [schedule, drafts] = [await loadSchedule(db, guildId), await listDrafts(db, guildId)];
  const chosenIndex = drafts.findIndex(({ id }) => id === view.chosenId);
  const [chosen, queue] = [drafts[chosenIndex], queueOf(drafts)];
  const pageIndex = chosen === undefined ? (view.pageIndex ?? 0) : Math.floor(chosenIndex / PAGE_SIZE);
  const page = pageWithin(drafts.length, pageIndex, PAGE_SIZE);
  const shown = drafts.slice(page.index * PAGE_SIZE, (page.index + 1) * PAGE_SIZE);
  const beats = listBeats(schedule, queue.length);
  const rows = shown.map((draft) => describeDraft(draft, queue.indexOf(draft), beats, draft === chosen));
  const options = shown.map(({ id, title }) => ({
    label: String(title),
    value: id,
    default: id === chosen?.id,
  }));
  const hasStarters = schedule?.rhythm && schedule.uses_starters;
  const starterCount = hasStarters ? (await listFreshStarters(db, guildId)).length : 0;
  const starters = starterCount === 0 ? "" : ` · ${counted(starterCount, "starter")} after the queue`;
  return {
    lines: [
      ...(view.news === undefined ? [] : [view.news, markdown``]),
      describeSchedule(schedule),
      ...(schedule?.alerts ?? []).slice(-MAX_SHOWN_ALERTS).map((alert) => markdown`⚠️ ${ALERTS[alert]}`),
      markdown``,
      ...(rows.length > 0 ? rows : [markdown`There are no drafts. \`/host draft\` makes one.`]),
    ],
    footer: markdown`${describePage(page, "draft")}${starters}`,
    buttons: pageButtons(page, (index) => controlId("queue", index)),
    moreRows: [
      ...selectRows(controlId("choose"), "Choose a draft to move or open", options),
      ...(chosen === undefined ? [] : buttonsOf(chosen, queue.indexOf(chosen), queue.length)),
    ],
    quotesOthers: true,
  };
}

function describeSchedule(schedule: Schedule | undefined): Markdown {
  if (!schedule?.rhythm || schedule.next_beat_at === null)
    return markdown`There is no rhythm, so the queue does not move. \`/host rhythm\` sets one.`;
  const { rhythm, channel_id: channelId, next_beat_at: nextAt } = schedule;
  const verb = nextAt.getTime() > Date.now() ? "opens" : "was due";
  return markdown`🔁 **${describeRhythm(rhythm)}**\nThe next challenge ${verb} ${timestamp(nextAt, "R")} in ${mention("#", channelId)}.`;
}

function listBeats(schedule: Schedule | undefined, count: number): Date[] {
  if (!schedule?.rhythm || schedule.next_beat_at === null) return [];
  const beats: Date[] = [];
  for (let beat = schedule.next_beat_at; beats.length < count; ) {
    beats.push(beat);
    beat = new Date(beatAfter(schedule.rhythm, Math.max(beat.getTime(), Date.now())));
  }
  return beats;
}

/** `index` is the draft's place in the queue from 0, or -1. */
function describeDraft(
  draft: ListedDraft,
  index: number,
  beats: readonly Date[],
  isChosen: boolean,
): Markdown {
  const title = markdown`${titleOf(draft)}${isChosen ? " ◀" : ""}`;
  const beat = beats[index];
  if (index >= 0)
    return markdown`\`${index + 1}.\` ${title}${beat === undefined ? "" : markdown`\n-# ${timestamp(beat, "f")}`}`;
  if (draft.opens_at === null) return markdown`📝 ${title}\n-# Not scheduled`;
  return markdown`📅 ${title}\n-# ${timestamp(draft.opens_at, "f")} in ${mention("#", draft.channel_id)}`;
}

function buttonsOf(
  { id, opens_at }: ListedDraft,
  index: number,
  queueLength: number,
): APIButtonComponent[][] {
  const takeOut = button("Take out", controlId("place", id, "aside"));
  // A button names the position that it leads to, so that a second press of it changes nothing.
  const moves = [
    { ...button("Earlier", controlId("place", id, index)), disabled: index === 0 },
    { ...button("Later", controlId("place", id, index + 2)), disabled: index === queueLength - 1 },
  ];
  return [
    index >= 0 ? [...moves, takeOut] : [queueButton(id), ...(opens_at === null ? [] : [takeOut])],
    [button("Show", controlId("show", id)), openButton(id)],
  ];
}

export function queueButton(id: string): APIButtonComponent {
  return button("Add to queue", controlId("place", id, "last"), ButtonStyle.Primary);
}

export function openButton(id: string): APIButtonComponent {
  return button("Open now", controlId("open", id));
}
