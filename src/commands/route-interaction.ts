import type { Interaction } from "discord.js";
import type { Draft } from "../discord/draft.js";
import { markdown } from "../discord/markdown.js";
import { readRunButton } from "../discord/run-buttons.js";
import type { RunContext } from "../runs/context.js";
import { endInput, stopRun } from "../runs/control.js";
import { findCommand } from "./index.js";

const UNKNOWN: Draft = { lines: [markdown`I no longer know that one. \`/help\` shows what I can do.`] };

/** Returns what to tell the user privately. A button that did its job needs nothing: the run's reply follows. */
export async function routeInteraction(
  context: RunContext,
  interaction: Interaction,
): Promise<Draft | undefined> {
  if (interaction.isButton()) return pressButton(context, interaction.customId, interaction.user.id);
  if (!interaction.isChatInputCommand()) return UNKNOWN;
  const { guildId, channelId, user, id, client } = interaction;
  const origin = { botId: client.user.id, guildId, channelId, authorId: user.id, messageId: id };
  return findCommand(interaction.commandName)?.handle(context, { text: "", origin }) ?? UNKNOWN;
}

async function pressButton(
  context: RunContext,
  customId: string,
  userId: string,
): Promise<Draft | undefined> {
  const button = readRunButton(customId);
  if (button === undefined) return UNKNOWN;
  const outcome = await (button.action === "stop" ? stopRun : endInput)(context, button.runId, userId);
  if (outcome === "not_author")
    return { lines: [markdown`Only the person who started this run can do that.`] };
  return outcome === "finished" ? { lines: [markdown`That run has already finished.`] } : undefined;
}
