import { announceOnce } from "../../challenges/announcements.js";
import { loadChallenge } from "../../challenges/challenges.js";
import { MAX_OPEN_CHALLENGES } from "../../challenges/limits.js";
import { loadSchedule } from "../../challenges/schedule/schedules.js";
import type { Alert } from "../../challenges/schedule/tables.js";
import type { OwedNews } from "../../challenges/server-news.js";
import type { Draft } from "../../discord/draft.js";
import { type Markdown, markdown, mention } from "../../discord/markdown.js";
import { faultButton, fromChallenge, titleOf } from "../challenges/render/wording.js";
import type { ChatContext } from "../command.js";

const ADD_MORE = markdown`\`/host draft\` makes more.`;
const WHAT_NEXT = markdown`The rhythm keeps trying, but a draft that had its own time must be scheduled again.`;

export const ALERTS: Readonly<Record<Alert, Markdown>> = {
  queue_low: markdown`The queue is down to its last challenge. ${ADD_MORE}`,
  queue_empty: markdown`The queue is empty, so starters come next. ${ADD_MORE}`,
  last_starter: markdown`The queue is empty, and only one starter is left. ${ADD_MORE}`,
  nothing_left: markdown`Nothing is left to open, so the rhythm rests until the queue has a challenge. ${ADD_MORE}`,
  missed: markdown`I was away when several drafts were due. I opened one, and put the others at the front of the queue.`,
  unplayable: markdown`I took a draft off the schedule, because it needs an own language that is turned off or deleted.`,
  cannot_post: markdown`A challenge did not open, because its channel is gone, or I may not post or work there. ${WHAT_NEXT}`,
  no_room: markdown`A challenge did not open, because ${MAX_OPEN_CHALLENGES} are open or the server has no room for more. Close or delete one. ${WHAT_NEXT}`,
  starter_failed: markdown`A starter failed its check under this server's limits, so I passed over it. \`/host rhythm starters:True\` gives it another chance.`,
  role_deleted: markdown`The role that I pinged has been deleted. \`/host announcements\` names another.`,
  role_silent: markdown`My pings reach nobody. In the role's settings, switch on **Allow anyone to @mention this role**.`,
  no_thread: markdown`I could not start a challenge's thread. I need Create Public Threads, and a text channel to post in.`,
};

/** Players may read this, so it does not say how many drafts there are. */
const IN_PUBLIC: Draft = { lines: [markdown`Hosts: the schedule needs you. \`/host queue\` says why.`] };

function isAlert(subject: string): subject is Alert {
  return Object.hasOwn(ALERTS, subject);
}

/** Tries the hosts' channel, then a DM to the host who last changed the schedule, and last the challenges' channel. */
export async function deliverAlert(context: ChatContext, news: OwedNews): Promise<void> {
  const { db, outbox } = context;
  const schedule = await loadSchedule(db, news.guildId);
  const draft = await loadAlert(context, news);
  const postIn = async (channelId: string | null | undefined, version: Draft): Promise<boolean> =>
    Boolean(channelId && (await outbox.post({ channelId, key: `news/${news.id}/${channelId}` }, version)));
  await announceOnce(
    db,
    news.id,
    async () =>
      draft === undefined ||
      (await postIn(schedule?.alerts_channel_id, draft)) ||
      (await postIn(schedule?.alerted_user_id && (await outbox.openDm(schedule.alerted_user_id)), draft)) ||
      postIn(news.channelId, isAlert(news.subject) ? IN_PUBLIC : draft),
  );
}

async function loadAlert({ db }: ChatContext, { subject, channelId }: OwedNews): Promise<Draft | undefined> {
  const footer = markdown`For the hosts of the challenges in ${mention("#", channelId)}`;
  if (isAlert(subject)) return { lines: [markdown`⚠️ ${ALERTS[subject]}`], footer };
  const challenge = await loadChallenge(db, subject.replace("checker_failed:", ""));
  if (challenge === undefined) return undefined;
  const line = markdown`⚠️ The checker of ${titleOf(challenge)} failed, so an entry has no verdict yet.`;
  return { lines: [line], footer, buttons: [faultButton(challenge)], ...fromChallenge(challenge) };
}
