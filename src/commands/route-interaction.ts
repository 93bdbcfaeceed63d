import type { APIApplicationCommandOptionChoice, AutocompleteInteraction, Interaction } from "discord.js";
import type { ChatContext } from "../discord/chat-context.js";
import { MAX_CHOICES } from "../discord/components.js";
import type { Draft } from "../discord/draft.js";
import { markdown } from "../discord/markdown.js";
import { callerOfInteraction } from "../discord/read-caller.js";
import type { Answer, Handling } from "./command.js";
import { findControl, findDefiner } from "./index.js";
import { throughGate } from "./servers/gate.js";

const UNKNOWN: Draft = { lines: [markdown`I no longer know that one. \`/help\` shows what I can do.`] };

export async function routeInteraction(context: ChatContext, interaction: Interaction): Promise<Answer> {
  const caller = callerOfInteraction(interaction);
  if (interaction.isCommand()) {
    const command = findDefiner(interaction.commandName);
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

export function handlingOf(interaction: Interaction): Handling | undefined {
  return "customId" in interaction
    ? findControl(splitId(interaction.customId)[0])
    : findDefiner(interaction.commandName);
}

export async function routeAutocomplete(
  context: ChatContext,
  interaction: AutocompleteInteraction,
): Promise<APIApplicationCommandOptionChoice[]> {
  const command = findDefiner(interaction.commandName);
  const choices = await command?.suggest?.(context, interaction, callerOfInteraction(interaction));
  return choices?.slice(0, MAX_CHOICES) ?? [];
}

function splitId(customId: string): [name: string, argument: string] {
  const [name = "", ...rest] = customId.split(":");
  return [name, rest.join(":")];
}
