import { setTimeout as sleep } from "node:timers/promises";
import {
  type APIApplicationCommandOptionChoice,
  type AutocompleteInteraction,
  type Interaction,
  MessageFlags,
  type RepliableInteraction,
} from "discord.js";
import type { Slot } from "../caller.js";
import { MAX_CHOICES } from "../discord/components.js";
import type { Draft } from "../discord/draft.js";
import type { Outbox, ResponseMode } from "../discord/outbox.js";
import { callerOfInteraction } from "../discord/read-caller.js";
import type { Afterwards, Dispatcher } from "../queue/dispatch.js";
import { withInvitation } from "./about.js";
import { type Answer, draftOf, say } from "./answer.js";
import type { ChatContext, HandlerOptions } from "./command.js";
import { findControl, findSlashCommand } from "./index.js";
import { throughGate } from "./servers/gate.js";

const UNKNOWN = say`I no longer know that one. \`/help\` shows what I can do.`;
/** Discord waits three seconds for a first response, and that response has to travel. */
const DEFER_AFTER_MS = 2000;
const SLOW = Symbol("slow");
const TOO_SLOW_FOR_MODAL = say`I was too slow to open the form. Please try again.`;

/**
 * Gives an interaction its one first response in time, deferring it if `route` is slow. The jobs that `route` queues
 * are held until the response exists, because a job may want to fill that response.
 */
export async function answerInteraction(
  context: ChatContext,
  interaction: RepliableInteraction,
  route: (context: ChatContext) => Promise<Answer>,
): Promise<void> {
  const { outbox } = context;
  const held: Afterwards = [];
  const answering = route({ ...context, dispatch: holdIn(held) }).then((answer) =>
    withInvitation(context, interaction, answer),
  );
  const timer = new AbortController();
  try {
    const early = await Promise.race([answering, sleep(DEFER_AFTER_MS, SLOW, { signal: timer.signal })]);
    if (early !== SLOW) return await respond(outbox, interaction, early);
    const wanted = handlerOptionsOf(interaction)?.whenSlow ?? "private";
    const deferred = feasibleMode(interaction, wanted);
    await outbox.respond(interaction, undefined, deferred);
    await respondLate(outbox, interaction, deferred, await answering);
  } finally {
    timer.abort();
    await answering;
    for (const action of held) await action(context.dispatch);
  }
}

export async function routeInteraction(context: ChatContext, interaction: Interaction): Promise<Answer> {
  const caller = callerOfInteraction(interaction);
  if (interaction.isCommand()) {
    const command = findSlashCommand(interaction.commandName);
    if (command === undefined) return UNKNOWN;
    return throughGate(context, caller, command, async (gated) => command.use?.(gated, interaction, caller));
  }
  if (interaction.isAutocomplete()) return undefined;
  const [name, argument] = splitId(interaction.customId);
  const control = findControl(name);
  if (control === undefined) return UNKNOWN;
  return throughGate(context, caller, control, (gated) =>
    control.handle(gated, { argument, caller, interaction }),
  );
}

function handlerOptionsOf(interaction: RepliableInteraction): HandlerOptions | undefined {
  if (interaction.isCommand()) return findSlashCommand(interaction.commandName);
  return findControl(splitId(interaction.customId)[0]);
}

export async function routeAutocomplete(
  context: ChatContext,
  interaction: AutocompleteInteraction,
): Promise<APIApplicationCommandOptionChoice[]> {
  const command = findSlashCommand(interaction.commandName);
  const choices = await command?.suggest?.(context, interaction, callerOfInteraction(interaction));
  return choices?.slice(0, MAX_CHOICES) ?? [];
}

function splitId(customId: string): [name: string, argument: string] {
  const [name = "", ...rest] = customId.split(":");
  return [name, rest.join(":")];
}

async function respond(outbox: Outbox, interaction: RepliableInteraction, answer: Answer): Promise<void> {
  switch (answer?.kind) {
    case undefined: {
      const hasMessage = feasibleMode(interaction, "update") === "update";
      return outbox.respond(interaction, hasMessage ? undefined : say`Done.`);
    }
    case "plain":
    case "refusal":
      return outbox.respond(interaction, draftOf(answer));
    case "show": {
      const mode = feasibleMode(interaction, answer.as);
      return outbox.respond(interaction, addressed(answer.show, interaction, mode), mode);
    }
    case "pending":
      return outbox.respond(interaction, undefined, feasibleMode(interaction, answer.pending));
    case "modal":
      return outbox.openModal(interaction, answer.modal);
    case "remove":
      await outbox.respond(interaction, undefined, "update");
      return removeResponse(outbox, interaction);
    default:
      return answer satisfies never;
  }
}

/** Answers an interaction that has already been deferred, and so can no longer open a form. */
async function respondLate(
  outbox: Outbox,
  interaction: RepliableInteraction,
  deferred: ResponseMode,
  answer: Answer,
): Promise<void> {
  if (answer?.kind === "pending" || (answer === undefined && deferred === "update")) return;
  const draft = answer?.kind === "modal" ? TOO_SLOW_FOR_MODAL : draftOf(answer);
  if (draft === undefined) return removeResponse(outbox, interaction);
  const mode = answer?.kind === "show" ? answer.as : "private";
  if (mode === deferred || deferred === "private" || (deferred === "public" && mode === "update")) {
    await outbox.replace(
      interaction.channelId ?? "",
      responseOf(interaction),
      addressed(draft, interaction, deferred),
    );
    return;
  }
  // A private answer must not appear in a placeholder that everyone sees.
  if (deferred === "public") await removeResponse(outbox, interaction);
  await outbox.followUp(interaction.token, draft, interaction);
}

/** Tells a server's filter where a response goes and who will see it, which its token does not say. */
function addressed(draft: Draft, interaction: RepliableInteraction, mode: ResponseMode): Draft {
  const isOnPrivate =
    !interaction.isCommand() && interaction.message?.flags.has(MessageFlags.Ephemeral) === true;
  const isPrivate = mode === "private" || (mode === "update" && isOnPrivate);
  return { guildId: interaction.guildId, ...draft, isPrivate };
}

/** Turns `update` into `private` where there is no message to update. Only a component or its modal has one. */
function feasibleMode(interaction: RepliableInteraction, mode: ResponseMode): ResponseMode {
  const hasMessage = !interaction.isCommand() && interaction.message !== null;
  return mode === "update" && !hasMessage ? "private" : mode;
}

function responseOf({ token }: RepliableInteraction): Slot {
  return { token, tokenExpiresAtMs: Number.POSITIVE_INFINITY };
}

function removeResponse(outbox: Outbox, interaction: RepliableInteraction): Promise<void> {
  return outbox.remove(interaction.channelId ?? "", responseOf(interaction));
}

/** Makes a dispatcher that only collects its jobs in `held`. */
function holdIn(held: Afterwards): Dispatcher {
  return {
    task: async (lane, job) => void held.push((dispatch) => dispatch.task(lane, job)),
    delivery: async (botId, job) => void held.push((dispatch) => dispatch.delivery(botId, job)),
  };
}
