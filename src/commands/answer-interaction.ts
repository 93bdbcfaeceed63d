import { setTimeout as sleep } from "node:timers/promises";
import type { RepliableInteraction } from "discord.js";
import type { ChatContext } from "../discord/chat-context.js";
import type { Draft } from "../discord/draft.js";
import { markdown } from "../discord/markdown.js";
import type { Outbox, Showing } from "../discord/outbox.js";
import type { Dispatcher } from "../queue/context.js";
import type { Answer } from "./command.js";
import { handlingOf } from "./route-interaction.js";

/** Discord waits three seconds for a first response, and that response has to travel. */
const DEFER_AFTER_MS = 2000;
const SLOW = Symbol("slow");
const TOO_SLOW_FOR_MODAL: Draft = { lines: [markdown`I was too slow to open the form. Please try again.`] };

/** Gives an interaction its one first response in time, and only then lets its jobs go. */
export async function answerInteraction(
  context: ChatContext,
  interaction: RepliableInteraction,
  route: (context: ChatContext) => Promise<Answer>,
): Promise<void> {
  const { outbox } = context;
  const held: (() => Promise<void>)[] = [];
  const answering = route({ ...context, dispatch: holdIn(held, context.dispatch) });
  const timer = new AbortController();
  try {
    const early = await Promise.race([answering, sleep(DEFER_AFTER_MS, SLOW, { signal: timer.signal })]);
    if (early !== SLOW) return await respond(outbox, interaction, early);
    const wanted = handlingOf(interaction)?.whenSlow ?? "private";
    const deferred = possible(interaction, wanted);
    await outbox.respond(interaction, undefined, deferred);
    await respondLate(outbox, interaction, deferred, await answering);
  } finally {
    timer.abort();
    await answering;
    for (const dispatch of held) await dispatch();
  }
}

async function respond(outbox: Outbox, interaction: RepliableInteraction, answer: Answer): Promise<void> {
  if (answer === undefined) {
    const hasMessage = possible(interaction, "update") === "update";
    return outbox.respond(interaction, hasMessage ? undefined : { lines: [markdown`Done.`] });
  }
  if ("modal" in answer) return outbox.openModal(interaction, answer.modal);
  if ("pending" in answer)
    return outbox.respond(interaction, undefined, possible(interaction, answer.pending));
  if ("show" in answer) return outbox.respond(interaction, answer.show, possible(interaction, answer.as));
  if (!("remove" in answer))
    return outbox.respond(interaction, "refusal" in answer ? answer.refusal : answer);
  await outbox.respond(interaction, undefined, "update");
  await removeResponse(outbox, interaction);
}

async function respondLate(
  outbox: Outbox,
  interaction: RepliableInteraction,
  deferred: Showing,
  answer: Answer,
): Promise<void> {
  if (answer === undefined) return deferred === "update" ? undefined : removeResponse(outbox, interaction);
  if ("pending" in answer) return;
  if ("remove" in answer) return removeResponse(outbox, interaction);
  const showing = "show" in answer ? answer.as : "private";
  const draft =
    "show" in answer
      ? answer.show
      : "refusal" in answer
        ? answer.refusal
        : "modal" in answer
          ? TOO_SLOW_FOR_MODAL
          : answer;
  if (showing === deferred || deferred === "private" || (deferred === "public" && showing === "update")) {
    await outbox.replace(interaction.channelId ?? "", responseOf(interaction), draft);
    return;
  }
  // What is private must not appear in a placeholder that everyone sees.
  if (deferred === "public") await removeResponse(outbox, interaction);
  await outbox.followUp(interaction.token, draft);
}

/** Only a component, or a modal that one opened, has a message to update. */
function possible(interaction: RepliableInteraction, showing: Showing): Showing {
  const hasMessage = "message" in interaction && interaction.message !== null;
  return showing === "update" && !hasMessage ? "private" : showing;
}

function responseOf({ token }: RepliableInteraction): { token: string; tokenExpiresAtMs: number } {
  return { token, tokenExpiresAtMs: Number.POSITIVE_INFINITY };
}

function removeResponse(outbox: Outbox, interaction: RepliableInteraction): Promise<void> {
  return outbox.remove(interaction.channelId ?? "", responseOf(interaction));
}

function holdIn(held: (() => Promise<void>)[], dispatch: Dispatcher): Dispatcher {
  const hold = async (send: () => Promise<void>): Promise<void> => void held.push(send);
  return {
    slice: (lane, job) => hold(() => dispatch.slice(lane, job)),
    reply: (botId, job) => hold(() => dispatch.reply(botId, job)),
    task: (lane, job) => hold(() => dispatch.task(lane, job)),
    delivery: (botId, job) => hold(() => dispatch.delivery(botId, job)),
  };
}
