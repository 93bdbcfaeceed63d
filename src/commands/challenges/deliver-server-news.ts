import { recordClosingPost } from "../../challenges/seasons/seasons.js";
import { hasNewsBefore, loadNews, type OwedNews } from "../../challenges/server-news.js";
import type { NewsKind } from "../../challenges/tables.js";
import type { Draft } from "../../discord/draft.js";
import type { Job } from "../../queue/dispatch.js";
import { isAway } from "../../servers/memberships.js";
import type { ChatContext } from "../command.js";
import { deliverAlert } from "../schedule/alerts.js";
import { loadClosingPost } from "../seasons/closing-post.js";
import { postOnce } from "./post-once.js";

export interface NewsWriter {
  /** Words the news. Undefined means that there is nothing to say any more. */
  load(context: ChatContext, news: OwedNews): Promise<Draft | undefined>;
  onPosted?(context: ChatContext, news: OwedNews, messageId: string): Promise<void>;
}

const NEWS: Readonly<Record<Exclude<NewsKind, "alert">, NewsWriter>> = {
  season_closed: {
    load: ({ db }, { guildId, subject }) => loadClosingPost(db, guildId, Number(subject)),
    onPosted: ({ db }, { guildId, subject }, messageId) =>
      recordClosingPost(db, { guild_id: guildId, number: Number(subject) }, messageId),
  },
};

/** News that cannot be posted yet stays owed, and the sweep brings it here again. */
export async function deliverServerNews(context: ChatContext, job: Job): Promise<void> {
  const { db } = context;
  const news = await loadNews(db, Number(job.id));
  if (news === undefined || (await isAway(db, news.botId, news.guildId))) return;
  if (news.kind === "alert") return deliverAlert(context, news);
  if (await hasNewsBefore(db, news)) return;
  const writer = NEWS[news.kind];
  await postOnce(context, {
    ...news,
    announcementId: news.id,
    key: `news/${news.id}`,
    draft: await writer.load(context, news),
    onPosted: async (messageId) => writer.onPosted?.(context, news, messageId),
  });
}
