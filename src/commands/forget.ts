import { ButtonStyle } from "discord.js";
import { forgetUser } from "../all-features/forget.js";
import { button } from "../discord/components.js";
import { markdown } from "../discord/markdown.js";
import { counted } from "../interpreters/kit/text.js";
import { refreshVocabulary } from "../languages/languages.js";
import { type Answer, type PlainAnswer, say, show } from "./answer.js";
import { type Command, EVERYWHERE } from "./command.js";

export const forget: Command = {
  name: "forget",
  definitions: [{ name: "forget", description: "Delete everything that is stored about you", ...EVERYWHERE }],
  isAlwaysAllowed: true,
  controls: [
    {
      name: "forget",
      isAlwaysAllowed: true,
      whenSlow: "update",
      async handle({ db }, { argument, caller }): Promise<Answer> {
        if (argument !== caller.authorId) return say`That is someone else's. Use \`/forget\` for your own.`;
        const runs = counted(await forgetUser(db, caller.authorId), "run");
        if (caller.guildId !== null) await refreshVocabulary(db, caller.guildId);
        return show(
          say`**Forgotten.** I deleted ${runs}, and all your challenge entries, debugger sessions, saved programs and languages.`,
          "update",
        );
      },
    },
  ],
  handle: async (_context, { caller }) => askFirst(caller.authorId),
  use: async (_context, _interaction, caller) => askFirst(caller.authorId),
};

function askFirst(userId: string): PlainAnswer {
  return {
    kind: "plain",
    lines: [
      markdown`This deletes your runs with their code, input and output, your debugger sessions, your saved programs, and your challenge entries with their ranks, in every server. **It cannot be undone.**`,
      markdown`It also deletes every language that you have added. Other people's runs in those languages end, and their entries keep their scores but can no longer be run.`,
      markdown`Any open run that you have answered ends too, and loses its input and output.`,
    ],
    footer: markdown`Answers that are already in Discord stay there.`,
    buttons: [button("Delete my data", `forget:${userId}`, ButtonStyle.Danger)],
  };
}
