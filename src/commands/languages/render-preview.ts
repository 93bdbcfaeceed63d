import { type APIButtonComponent, ButtonStyle } from "discord.js";
import { button } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { type Markdown, markdown } from "../../discord/markdown.js";
import { languageOfVersion } from "../../languages/versions.js";
import type { Preview } from "../../runs/notes.js";
import type { Reply } from "../../runs/replies.js";

type Result = "worked" | "doubtful" | "broken";

/** Turns the answer of a proposed language's example into the question whether to save that language. */
export function asPreview(answer: Draft, reply: Reply, { proposalId, hasExample }: Preview): Draft {
  const result = resultOf(reply, hasExample);
  const { name } = languageOfVersion(reply.language);
  const ran = hasExample
    ? markdown`This is its example.`
    : markdown`With no example, it ran an empty program.`;
  const save =
    result === "worked"
      ? button("Save", `language-save:${proposalId}`, ButtonStyle.Success)
      : button("Save anyway", `language-save:${proposalId}`);
  return {
    ...answer,
    heading: [markdown`**${name}** is not saved yet. ${ran}`, ...(answer.heading ?? [])],
    lines: [...answer.lines, ...adviceOn(result, hasExample, reply.input_bytes > 0)],
    buttons: [...(result === "broken" ? [] : [save]), ...editAndDiscard(proposalId)],
    moreRows: [],
    isPrivate: reply.slot?.token !== undefined,
  };
}

export function editAndDiscard(proposalId: string): APIButtonComponent[] {
  return [button("Edit", `language-edit:${proposalId}`), button("Discard", `language-discard:${proposalId}`)];
}

/** A sound interpreter may refuse an empty program, exit with an error after its output, or loop as its example asks. */
function resultOf({ ending, steps, output, language }: Reply, hasExample: boolean): Result {
  if (ending?.kind === "halted") return "worked";
  if (hasExample) return output.length > 0 ? "doubtful" : "broken";
  return steps === 0 && languageOfVersion(language).engine !== undefined ? "broken" : "doubtful";
}

function adviceOn(result: Result, hasExample: boolean, hasInput: boolean): Markdown[] {
  if (result === "worked") return hasExample ? [] : [markdown`-# **Edit** lets you give it an example.`];
  const edit = markdown`**Edit** changes the example, its input, and how the interpreter is started.`;
  if (result === "doubtful" && !hasExample)
    return [
      markdown`**Nothing shows that this interpreter works.** Unless the empty program is to blame, every program will end like this. Mend the file and attach it again, or press **Edit** to give it an example.`,
    ];
  const noInput = hasExample && !hasInput ? markdown`It was given no input. ` : "";
  return [markdown`${result === "broken" ? markdown`It cannot be saved like this. ` : ""}${noInput}${edit}`];
}
