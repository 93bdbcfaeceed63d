import { ButtonStyle } from "discord.js";
import { type Challenge, loadSecrets } from "../../challenges/challenges.js";
import { closeNow, deleteChallenge, GRACE_SECONDS } from "../../challenges/closing.js";
import { loadEntry, removeEntry } from "../../challenges/entries.js";
import { exportEntries } from "../../challenges/export-entries.js";
import { writeChallengeFile } from "../../challenges/format/file.js";
import { loadHostRole, setHostRole } from "../../challenges/hosts.js";
import { button } from "../../discord/components.js";
import { type Markdown, markdown, mention } from "../../discord/markdown.js";
import { type Answer, plain, say } from "../answer.js";
import type { ChatContext, Control } from "../command.js";
import { correctClosingPost } from "../seasons/closing-post.js";
import {
  type ChallengePress,
  challengeControl,
  forHosts,
  inPlace,
  onChallenge,
  type Subcommand,
  type SubcommandCall,
  toNumber,
} from "./access.js";
import { summarise } from "./render/verdict.js";
import { controlId, NO_SUCH_CHALLENGE, titleOf } from "./render/wording.js";

function hostSubcommand(handle: (call: SubcommandCall, challenge: Challenge) => Promise<Answer>): Subcommand {
  return forHosts(onChallenge(handle));
}

function noSuchEntry(challenge: Challenge): Markdown {
  return markdown`${titleOf(challenge)} has no such entry.`;
}

export const MANAGE_SUBCOMMANDS: Readonly<Record<string, Subcommand>> = {
  close: hostSubcommand(async (_call, challenge) => {
    if (challenge.is_closed) return say`${titleOf(challenge)} has closed already.`;
    return {
      ...say`This ends ${titleOf(challenge)}, announces its winners and opens its solutions. **It cannot be reopened.**`,
      buttons: [button("Close it now", controlId("close", challenge.id), ButtonStyle.Danger)],
    };
  }),

  delete: hostSubcommand(async (_call, challenge) => ({
    ...say`This deletes ${titleOf(challenge)} with its tests, its entries and the points from it. **It cannot be undone.**`,
    footer: markdown`\`/challenge export\` makes a copy first.`,
    buttons: [button("Delete it", controlId("delete", challenge.id), ButtonStyle.Danger)],
  })),

  export: hostSubcommand(async ({ context: { db } }, challenge) => {
    const definition = (await loadSecrets(db, challenge.id))?.definition;
    if (definition === undefined) return NO_SUCH_CHALLENGE;
    const text = writeChallengeFile(
      challenge.is_draft ? definition : { ...definition, deadline: challenge.deadline.toISOString() },
    );
    const { jsonLines, count, isComplete } = await exportEntries(db, challenge);
    const entries = markdown`The other file has ${isComplete ? "its entries" : `its first ${count} entries, which is all that fits`}${challenge.is_closed ? "" : ", without their code until it closes"}.`;
    return plain({
      lines: [
        markdown`This is ${titleOf(challenge)} with its hidden tests, so keep it from players. \`/challenge edit\` and \`/challenge create\` read it.`,
        ...(count > 0 ? [entries] : []),
      ],
      files: [
        { name: "challenge.yaml", data: Buffer.from(text) },
        ...(count > 0 ? [{ name: "entries.jsonl", data: Buffer.from(jsonLines) }] : []),
      ],
    });
  }),

  remove: hostSubcommand(async ({ context, options }, challenge) => {
    const entry = await loadEntry(context.db, challenge.id, toNumber(String(options.getInteger("entry"))));
    if (entry === undefined || entry.standing === "try") return say`${noSuchEntry(challenge)}`;
    return plain({
      lines: [
        markdown`${summarise(entry)}`,
        markdown`This takes that entry, by ${mention("@", entry.author_id)}, off the boards of ${titleOf(challenge)}. **It cannot be undone.**`,
      ],
      buttons: [button("Remove it", controlId("remove", challenge.id, entry.number), ButtonStyle.Danger)],
    });
  }),

  async hosts({ context: { db }, caller, options }): Promise<Answer> {
    const roleId = options.getRole("role")?.id;
    if (roleId !== undefined || options.getBoolean("clear")) {
      if (!caller.canManageServer) return say`Only people with Manage Server can change who hosts.`;
      await setHostRole(db, caller.guildId, roleId);
    }
    const current = await loadHostRole(db, caller.guildId);
    const others = current === undefined ? "" : markdown`, and so can ${mention("@&", current)}`;
    return say`People with Manage Server can host challenges${others}.`;
  },
};

/** Makes a confirming button. It checks the host again, since a role can be taken away and an id can be forged. */
function confirmation(
  action: string,
  act: (context: ChatContext, challenge: Challenge, parts: readonly string[]) => Promise<Markdown>,
): Control {
  const confirm = async (press: ChallengePress, challenge: Challenge): Promise<Answer> =>
    inPlace(press, { lines: [await act(press.context, challenge, press.parts)] });
  return challengeControl(action, forHosts(confirm));
}

export const MANAGE_CONTROLS: readonly Control[] = [
  confirmation("close", async (context, challenge) =>
    (await closeNow(context, challenge.id))
      ? markdown`${titleOf(challenge)} is closed. The results follow in about ${GRACE_SECONDS} seconds, when the last entries have come in and been judged.`
      : markdown`${titleOf(challenge)} has closed already.`,
  ),
  confirmation("remove", async (context, challenge, [part]) => {
    const number = toNumber(part);
    const authorId = await removeEntry(context, challenge.id, number);
    return authorId === undefined
      ? noSuchEntry(challenge)
      : markdown`Entry no. ${number}, by ${mention("@", authorId)}, is removed. Their next best takes its place.`;
  }),
  confirmation("delete", async (context, challenge) => {
    await deleteChallenge(context, challenge.id);
    await correctClosingPost(context, challenge.guild_id, challenge.season_number);
    return markdown`${titleOf(challenge)} is deleted.`;
  }),
];
