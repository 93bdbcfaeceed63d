import { ButtonStyle } from "discord.js";
import { eraseServer } from "../../all-features/forget.js";
import { button } from "../../discord/components.js";
import { markdown } from "../../discord/markdown.js";
import { KEPT_DAYS } from "../../servers/memberships.js";
import { loadServerSettings } from "../../servers/server-settings.js";
import { type Answer, plain, say, show } from "../answer.js";
import type { Control } from "../command.js";
import { isManager, NOT_A_MANAGER } from "./managers.js";

const CONTROL_NAME = "settings-erase";

export function askToErase(guildId: string): Answer {
  return plain({
    lines: [
      markdown`This deletes all that I have stored in this server. **It cannot be undone.**`,
      markdown`- Every challenge, with its entries, boards and points`,
      markdown`- Every run and debugger, including those under way`,
      markdown`- The server's own languages, with their interpreters`,
      markdown`- The settings, including the blocks and the filter`,
    ],
    footer: markdown`Messages in Discord stay. \`/challenge export\` copies a challenge first. Removing me deletes the same after ${KEPT_DAYS} days.`,
    buttons: [button("Erase everything", `${CONTROL_NAME}:${guildId}`, ButtonStyle.Danger)],
  });
}

export const eraseControl: Control = {
  name: CONTROL_NAME,
  isAlwaysAllowed: true,
  whenSlow: "update",
  async handle({ db }, { argument, caller }): Promise<Answer> {
    if (!isManager(caller) || argument !== caller.guildId) return NOT_A_MANAGER;
    await eraseServer(db, caller.guildId);
    // Loading the settings replaces the ones that this process recalls.
    await loadServerSettings(db, caller.guildId);
    return show(say`**Erased.** I deleted this server's challenges, runs, debuggers and settings.`, "update");
  },
};
