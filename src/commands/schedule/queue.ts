// Hosts put drafts in the queue or give them a time, by command or from the queue's own message.
import { ApplicationCommandOptionType, ButtonStyle } from "discord.js";
import { type Challenge, loadChallenge, loadSecrets } from "../../challenges/challenges.js";
import { isSpan, readDeadline } from "../../challenges/format/deadline.js";
import {
  draftLabelOf,
  findDraft,
  LAST_IN_QUEUE,
  listDrafts,
  MAX_DRAFTS,
  openDraft,
  type Placing,
  placeDraft,
} from "../../challenges/schedule/drafts.js";
import { MAX_TIME_LENGTH, readOpening } from "../../challenges/schedule/read-times.js";
import { changeSchedule, loadSchedule } from "../../challenges/schedule/schedules.js";
import { readClockMs } from "../../db/schema.js";
import { button } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { markdown, mention, timestamp } from "../../discord/markdown.js";
import { transact } from "../../queue/context.js";
import { type Answer, plain, say } from "../answer.js";
import {
  type ChallengePress,
  forHosts,
  inPlace,
  type ServerCaller,
  type Subcommand,
  type SubcommandCall,
  serverControl,
  toNumber,
} from "../challenges/access.js";
import { CANNOT_POST } from "../challenges/propose.js";
import { controlId, describeDeadline, titleOf } from "../challenges/render/wording.js";
import { type ChatContext, type Control, type SlashOption, subcommand } from "../command.js";
import type { HostSubcommand } from "../host/subcommand.js";
import { loadQueue } from "./render-queue.js";

const { String: TEXT, Integer } = ApplicationCommandOptionType;

const NO_SUCH_DRAFT = say`There is no such draft. It may have opened already. \`/host queue\` lists the drafts.`;
const DRAFT: SlashOption = {
  type: TEXT,
  name: "draft",
  description: "Which draft",
  required: true,
  autocomplete: true,
};

const suggest: HostSubcommand["suggest"] = async ({ db }, { options }, { guildId }) => {
  const typed = options.getFocused().trim().toLowerCase();
  return (await listDrafts(db, guildId ?? ""))
    .map((draft) => ({ name: draftLabelOf(draft), value: draft.id }))
    .filter(({ name }) => name.toLowerCase().includes(typed));
};

export const QUEUE_SUBCOMMANDS: readonly HostSubcommand[] = [
  {
    definition: subcommand("queue", "See the rhythm and the drafts, and reorder or open them"),
    handle: async ({ context, caller }) => plain(await loadQueue(context.db, caller.guildId)),
  },
  {
    definition: subcommand(
      "schedule",
      "Put a draft in the queue, or give it a time at which it opens here",
      DRAFT,
      {
        type: TEXT,
        name: "at",
        description: "Such as now, 3d, 2031-05-04 18:00 Europe/Helsinki or a Discord timestamp",
        max_length: MAX_TIME_LENGTH,
      },
      {
        type: Integer,
        name: "position",
        description: "Its place in the queue. Without it, the last",
        min_value: 1,
        max_value: MAX_DRAFTS,
      },
    ),
    handle: onDraft(schedule),
    suggest,
  },
  {
    definition: subcommand("unschedule", "Take a draft out of the queue, or take its time away", DRAFT),
    handle: onDraft(async ({ context, caller }, draft) =>
      plain(await place(context, caller, draft, { kind: "aside" })),
    ),
    suggest,
  },
];

export const QUEUE_CONTROLS: readonly Control[] = [
  serverControl(
    "queue",
    forHosts(async (press: ChallengePress, { guildId }: ServerCaller) =>
      inPlace(press, await loadQueue(press.context.db, guildId, { pageIndex: toNumber(press.parts[0]) })),
    ),
  ),
  draftControl("choose", ({ context }, { guildId }, { id }) =>
    loadQueue(context.db, guildId, { chosenId: id }),
  ),
  draftControl("place", ({ context, parts: [, where] }, caller, draft) => {
    const queued: Placing = where === "last" ? LAST_IN_QUEUE : { kind: "queued", position: toNumber(where) };
    return place(context, caller, draft, where === "aside" ? { kind: "aside" } : queued);
  }),
  draftControl("open", async ({ context, parts }, caller, draft) =>
    parts[1] === "sure" ? openNow(context, caller, draft) : askToOpen(caller, draft),
  ),
];

function onDraft(handle: (call: SubcommandCall, draft: Challenge) => Promise<Answer>): Subcommand {
  return async (call) => {
    const draft = await findDraft(
      call.context.db,
      call.caller.guildId,
      call.options.getString("draft", true),
    );
    return draft === undefined ? NO_SUCH_DRAFT : handle(call, draft);
  };
}

function draftControl(
  action: string,
  handle: (press: ChallengePress, caller: ServerCaller, draft: Challenge) => Promise<Draft>,
): Control {
  async function answer(press: ChallengePress, caller: ServerCaller): Promise<Answer> {
    const draft = await findDraft(press.context.db, caller.guildId, press.parts[0] ?? "");
    return draft === undefined ? NO_SUCH_DRAFT : inPlace(press, await handle(press, caller, draft));
  }
  return serverControl(action, forHosts(answer));
}

async function schedule({ context, caller, options }: SubcommandCall, draft: Challenge): Promise<Answer> {
  const { db } = context;
  const [at, position] = [options.getString("at"), options.getInteger("position")];
  if (at === null)
    return plain(
      await place(context, caller, draft, position === null ? LAST_IN_QUEUE : { kind: "queued", position }),
    );
  if (position !== null)
    return say`A draft has either a time or a place in the queue. Give \`at\` or \`position\`, not both.`;
  if (at.trim().toLowerCase() === "now") return plain(askToOpen(caller, draft));
  if (caller.isDetached) return say`${CANNOT_POST}`;
  const nowMs = await readClockMs(db);
  const read = readOpening(at, nowMs, (await loadSchedule(db, caller.guildId))?.rhythm?.zone);
  if (read.kind === "problem") return say`${read.problem}`;
  const written = (await loadSecrets(db, draft.id))?.definition.deadline;
  const deadline = written === undefined || isSpan(written) ? undefined : readDeadline(written, nowMs);
  if (deadline?.kind === "deadline" && deadline.atMs <= read.atMs)
    return say`That is not before the draft's deadline, ${timestamp(new Date(deadline.atMs), "f")}. \`/challenge edit\` moves the deadline.`;
  const placing = { kind: "timed", opensAt: new Date(read.atMs), channelId: caller.channelId } as const;
  return plain(await place(context, caller, draft, placing));
}

async function place(
  context: ChatContext,
  caller: ServerCaller,
  draft: Challenge,
  placing: Placing,
): Promise<Draft> {
  const isPlaced = await changeSchedule(context, caller, (db) =>
    placeDraft(db, caller.guildId, draft.id, placing),
  );
  return isPlaced ? loadQueue(context.db, caller.guildId, { chosenId: draft.id }) : NO_SUCH_DRAFT;
}

function askToOpen({ channelId }: ServerCaller, draft: Challenge): Draft {
  return {
    ...say`This opens ${titleOf(draft)} to everyone in ${mention("#", channelId)}. **It cannot become a draft again.**`,
    buttons: [
      button("Open it", controlId("open", draft.id, "sure"), ButtonStyle.Success),
      button("Back", controlId("choose", draft.id)),
    ],
  };
}

async function openNow(context: ChatContext, caller: ServerCaller, { id }: Challenge): Promise<Draft> {
  const { botId, guildId, channelId } = caller;
  if (caller.isDetached) return say`${CANNOT_POST}`;
  const outcome = await transact(context, async (db, afterwards) => {
    const [nowMs, zone] = [await readClockMs(db), (await loadSchedule(db, guildId))?.rhythm?.zone];
    return openDraft(db, guildId, id, { botId, channelId, startMs: nowMs, nowMs, zone }, afterwards);
  });
  if (typeof outcome === "object") return say`${outcome.lackOfRoom}`;
  const challenge = await loadChallenge(context.db, id);
  if (challenge === undefined) return NO_SUCH_DRAFT;
  return { lines: [markdown`✅ ${titleOf(challenge)} is open. ${describeDeadline(challenge)}`] };
}
