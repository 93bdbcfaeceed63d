import { setTimeout as sleep } from "node:timers/promises";
import type {
  APIApplicationCommandOptionChoice,
  AutocompleteInteraction,
  Interaction,
  RepliableInteraction,
} from "discord.js";
import { MAX_CHOICES } from "../discord/components.js";
import { markdown } from "../discord/markdown.js";
import type { Outbox, ResponseMode } from "../discord/outbox.js";
import { callerOfInteraction } from "../discord/read-caller.js";
import type { Afterwards, Dispatcher } from "../queue/dispatch.js";
import type { Answer } from "./answer.js";
import { draftOf, say } from "./answer.js";
import type { ChatContext, HandlerOptions } from "./command.js";
import { findControl, findSlashCommand } from "./index.js";
import { throughGate } from "./servers/gate.js";

const UNKNOWN = say(markdown`I no longer know that one. \`/help\` shows what I can do.`);

export async function routeInteraction(context: ChatContext, interaction: Interaction): Promise<Answer> {
  const caller = callerOfInteraction(interaction);
  if (interaction.isCommand()) {
    const command = findSlashCommand(interaction.commandName);
    const use = command?.use;
    if (command === undefined || use === undefined) return UNKNOWN;
    return throughGate(context, caller, command, (gated) => use(gated, interaction, caller));
  }
  if (interaction.isAutocomplete()) return undefined;
  const [name, argument] = splitId(interaction.customId);
  const control = findControl(name);
  if (control === undefined) return UNKNOWN;
  return throughGate(context, caller, control, (gated) =>
    control.handle(gated, { argument, caller, interaction }),
  );
}

export function handlerOptionsOf(interaction: Interaction): HandlerOptions | undefined {
  return interaction.isMessageComponent() || interaction.isModalSubmit()
    ? findControl(splitId(interaction.customId)[0])
    : findSlashCommand(interaction.commandName);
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

/** Discord waits three seconds for a first response, and that response has to travel. */
const DEFER_AFTER_MS = 2000;
const SLOW = Symbol("slow");
const TOO_SLOW_FOR_MODAL = say(markdown`I was too slow to open the form. Please try again.`);

/** Gives an interaction its one first response in time, and only then lets its jobs go. */
export async function answerInteraction(
  context: ChatContext,
  interaction: RepliableInteraction,
  route: (context: ChatContext) => Promise<Answer>,
): Promise<void> {
  const { outbox } = context;
  const held: Afterwards = [];
  const answering = route({ ...context, dispatch: holdIn(held) });
  const timer = new AbortController();
  try {
    const early = await Promise.race([answering, sleep(DEFER_AFTER_MS, SLOW, { signal: timer.signal })]);
    if (early !== SLOW) return await respond(outbox, interaction, early);
    const wanted = handlerOptionsOf(interaction)?.whenSlow ?? "private";
    const deferred = possible(interaction, wanted);
    await outbox.respond(interaction, undefined, deferred);
    await respondLate(outbox, interaction, deferred, await answering);
  } finally {
    timer.abort();
    await answering;
    for (const action of held) await action(context.dispatch);
  }
}

async function respond(outbox: Outbox, interaction: RepliableInteraction, answer: Answer): Promise<void> {
  switch (answer?.kind) {
    case undefined: {
      const hasMessage = possible(interaction, "update") === "update";
      return outbox.respond(interaction, hasMessage ? undefined : say(markdown`Done.`));
    }
    case "plain":
    case "refusal":
      return outbox.respond(interaction, draftOf(answer));
    case "show":
      return outbox.respond(interaction, answer.show, possible(interaction, answer.as));
    case "pending":
      return outbox.respond(interaction, undefined, possible(interaction, answer.pending));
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
    await outbox.replace(interaction.channelId ?? "", responseOf(interaction), draft);
    return;
  }
  // What is private must not appear in a placeholder that everyone sees.
  if (deferred === "public") await removeResponse(outbox, interaction);
  await outbox.followUp(interaction.token, draft);
}

/** Only a component, or a modal that one opened, has a message to update. */
function possible(interaction: RepliableInteraction, mode: ResponseMode): ResponseMode {
  const hasMessage = !interaction.isCommand() && interaction.message !== null;
  return mode === "update" && !hasMessage ? "private" : mode;
}

function responseOf({ token }: RepliableInteraction): { token: string; tokenExpiresAtMs: number } {
  return { token, tokenExpiresAtMs: Number.POSITIVE_INFINITY };
}

function removeResponse(outbox: Outbox, interaction: RepliableInteraction): Promise<void> {
  return outbox.remove(interaction.channelId ?? "", responseOf(interaction));
}

function holdIn(held: Afterwards): Dispatcher {
  return {
    task: async (lane, job) => void held.push((dispatch) => dispatch.task(lane, job)),
    delivery: async (botId, job) => void held.push((dispatch) => dispatch.delivery(botId, job)),
  };
}
