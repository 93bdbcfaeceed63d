import { markdown } from "../../discord/markdown.js";
import { findLanguage } from "../../interpreters/registry.js";
import type { Answer, Command } from "../command.js";
import { findParts } from "../programs/find-program.js";
import { reach } from "./access.js";
import { enter, type Mode, say } from "./enter.js";

/** `./submit <challenge> <language>` with a code block or a file. Its verdict is a reply, so it is for DMs alone. */
export function typedEntry(mode: Mode): Command {
  return {
    name: mode,
    async handle(context, { text, files = [], origin }): Promise<Answer> {
      if (origin.guildId !== null) {
        const hasCode = text.includes("`") || files.length > 0;
        const warning = hasCode
          ? "Everyone here can read that, so I did not take it. You may want to delete it. "
          : "";
        return {
          refusal: say(
            markdown`${warning}To keep your code private, use \`/challenge ${mode}\` or a DM to me.`,
          ),
        };
      }
      const [, id = "", rest = ""] = /^\s*([^\s`]*)([\s\S]*)/.exec(text) ?? [];
      if (id === "" || findLanguage(id) !== undefined)
        return say(
          markdown`Send \`./${mode}\`, the id at the foot of the challenge's message, the language, and a code block or a file.`,
        );
      return reach(context, origin, id.toLowerCase(), async (reached, challenge) => {
        const parts = findParts({ text: rest, files });
        if (!("problem" in parts)) return enter(reached, origin, challenge, mode, parts);
        return parts.lacks === "code"
          ? say(
              markdown`After \`./${mode} ${challenge.id}\`, add the language and a code block, or attach a file.`,
            )
          : say(markdown`${parts.problem}`);
      });
    },
  };
}
