import { ApplicationCommandOptionType } from "discord.js";
import { listChallenges } from "../../challenges/challenges.js";
import { readChallengeFile } from "../../challenges/format/file.js";
import { findStarter } from "../../challenges/starters.js";
import { type Answer, say } from "../answer.js";
import type { SubcommandCall } from "../challenges/access.js";
import { create, requestOf } from "../challenges/author.js";
import { SHARED_OPTIONS } from "../challenges/definition.js";
import { sendForChecking } from "../challenges/propose.js";
import { noSuchStarter, suggestStarters } from "../challenges/suggest-starters.js";
import { subcommand } from "../command.js";
import type { HostSubcommand } from "../host/subcommand.js";

const { String: TEXT, Attachment: FILE } = ApplicationCommandOptionType;

export const draftSubcommand: HostSubcommand = {
  definition: subcommand(
    "draft",
    "Make a challenge that only hosts can see and try, until it opens",
    { type: FILE, name: "file", description: "YAML or JSON. Without it or a starter, a form opens" },
    { type: TEXT, name: "starter", description: "A ready-made challenge", autocomplete: true },
    ...SHARED_OPTIONS,
  ),
  handle: makeDraft,
  async suggest({ db }, { options }, { guildId }) {
    const pastTitles = (await listChallenges(db, guildId ?? "")).map(({ title }) => String(title));
    return suggestStarters(options.getFocused().trim().toLowerCase(), pastTitles);
  },
};

async function makeDraft(call: SubcommandCall): Promise<Answer> {
  const { context, options } = call;
  const [asked, name] = [requestOf(call), options.getString("starter")];
  const request = { ...asked, settings: { ...asked.settings, isDraft: true } };
  if (name === null) return create(call, request);
  if (options.getAttachment("file") !== null) return say`Give a \`file\` or a \`starter\`, not both.`;
  const starter = findStarter(name);
  if (starter === undefined) return noSuchStarter(name);
  const read = readChallengeFile(starter.text, context.limits);
  if (read.kind === "problems") return sendForChecking(request, read);
  // A starter's own seven days would not follow a rhythm of another length.
  return sendForChecking(request, { ...read, definition: { ...read.definition, deadline: undefined } });
}
