// Share posts a private view in the channel. The view is made again for nobody in particular, so the public message
// cannot hold what only its presser may see.
import { ComponentType } from "discord.js";
import type { Caller } from "../caller.js";
import type { Database } from "../db/schema.js";
import { buttonsOf, withButtons } from "../discord/button-rows.js";
import { button } from "../discord/components.js";
import type { Draft } from "../discord/draft.js";
import { markdown, mention, timestamp } from "../discord/markdown.js";
import { mayPersonPost, slowModeSecondsFor } from "../discord/permissions.js";
import { type Allowance, perMinute, refund, spend } from "../queue/rate-windows.js";
import { type Answer, draftOf, type PlainAnswer, plain, REMOVE, say, show } from "./answer.js";
import type { ChatContext, Control, Press } from "./command.js";

/** A person can show a board, a solution and their profile at once, and a channel still has room for talk. */
export const SHARES_PER_PERSON = 3;
export const SHARES_PER_CHANNEL = 6;

const PREFIX = "share-";
const NOBODY = { authorId: "", roleIds: [], canManageServer: false, isModerator: false } as const;

export const MAY_NOT_POST: PlainAnswer = say`You may not send messages in this channel, so I will not post here for you.`;

/** Adds Share to a view. `viewId` is an id with which a `shareable` control shows the same view. */
export function withShare(draft: Draft, viewId: string): Draft {
  return withButtons(draft, [...buttonsOf(draft), button("Share", PREFIX + viewId)]);
}

/** Gives a control that only shows a view, and beside it the control for that view's Share button. */
export function shareable(view: Control): Control[] {
  const handle: Control["handle"] = (context, press) => share(context, press, view);
  return [view, { name: PREFIX + view.name, whenSlow: "public", handle }];
}

async function share(context: ChatContext, press: Press, view: Control): Promise<Answer> {
  const { caller, interaction } = press;
  if (caller.guildId === null) return say`Share works only in a server.`;
  if (!mayPersonPost(interaction)) return MAY_NOT_POST;
  const draft = draftOf(await view.handle(context, { ...press, caller: { ...caller, ...NOBODY } }));
  if (draft === undefined) return undefined;
  const kept = buttonsOf(draft).filter((each) => !("custom_id" in each && each.custom_id.startsWith(PREFIX)));
  // An answer with no Share button of its own says why the view is gone, or is not yet for everyone.
  if (kept.length === buttonsOf(draft).length) return plain(draft);
  const refusal = await admitShare(context.db, press);
  if (refusal !== undefined) return refusal;
  return show(
    signed(withButtons(draft, [...kept, button("Delete", `unshare:${caller.authorId}`)]), caller),
    "public",
  );
}

function signed(draft: Draft, { authorId }: Caller): Draft {
  return { ...draft, heading: [markdown`-# Shared by ${mention("@", authorId)}`, ...(draft.heading ?? [])] };
}

async function admitShare(db: Database, { caller, interaction }: Press): Promise<PlainAnswer | undefined> {
  const { authorId, channelId } = caller;
  const reasons = new Map<Allowance, string>([
    [perMinute(channelId, interaction.customId, 1), "That was shared here a moment ago."],
    [
      perMinute(authorId, "shares", SHARES_PER_PERSON),
      `You have shared ${SHARES_PER_PERSON} messages in a minute, which is the limit.`,
    ],
    [
      perMinute(channelId, "channel-shares", SHARES_PER_CHANNEL),
      `This channel has had ${SHARES_PER_CHANNEL} shared messages in a minute, which is the limit.`,
    ],
  ]);
  const seconds = slowModeSecondsFor(interaction);
  if (seconds > 0)
    reasons.set(
      { ownerId: authorId, name: `shares-in-${channelId}`, count: 1, seconds },
      "This channel is in slow mode.",
    );
  const exhausted = await spend(db, ...reasons.keys());
  if (exhausted === undefined) return undefined;
  // Without the refund, one person's refused presses would use up their channel's allowance.
  await refund(db, [...reasons.keys()]);
  return say`${reasons.get(exhausted.allowance) ?? ""} Try again ${timestamp(exhausted.retryAt, "R")}.`;
}

/** Nothing is stored about a shared message, so the message's own button says whose it is. */
export const unshareControl: Control = {
  name: "unshare",
  whenSlow: "update",
  isAlwaysAllowed: true,
  async handle(_context, { caller, interaction }): Promise<Answer> {
    const rows = interaction.message?.components.filter((row) => row.type === ComponentType.ActionRow) ?? [];
    const ownId = `unshare:${caller.authorId}`;
    const isOwn = rows.some(({ components }) => components.some(({ customId }) => customId === ownId));
    return isOwn || caller.isModerator
      ? REMOVE
      : say`Only the person who shared this, or a moderator, can delete it.`;
  },
};
