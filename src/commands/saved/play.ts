// `./play` and `/play` start an ordinary run of a saved program.
import { ApplicationCommandOptionType } from "discord.js";
import type { Caller } from "../../caller.js";
import { downloadInput, isMedia, isSpoilerFile } from "../../discord/attachments.js";
import { Passage } from "../../discord/markup/passage.js";
import { mayPersonPost } from "../../discord/permissions.js";
import { sourceOfBytes } from "../../interpreters/kit/source-bytes.js";
import { languageOfId } from "../../interpreters/registry.js";
import { oneLargeAtATime } from "../../queue/storage.js";
import { type RunRequest, startRun } from "../../runs/start.js";
import type { SavedProgram } from "../../saved/tables.js";
import { type Answer, plain, say } from "../answer.js";
import { isInServer, SERVER_ONLY } from "../challenges/access.js";
import { type ChatContext, type Command, SERVERS_ONLY, type TypedCall } from "../command.js";
import { inputIn } from "../programs/read-code.js";
import { answerStart } from "../programs/start.js";
import { splitFirstWord } from "../read-command.js";
import { OPEN_OPTION } from "../runs/open-runs.js";
import { MAY_NOT_POST } from "../sharing.js";
import { nameOption, programControl, showList, suggestPrograms, withNamed } from "./browse.js";

/** The word counts only on the command's own line, so `open` on the next line is input. */
const OPEN_WORD = /^[ \t]+open[ \t]*(?=\r?\n|$)/i;

type Playing = Partial<Pick<RunRequest, "input" | "isOpen" | "isSpoiler">> & {
  readonly digest?: string | undefined;
};

async function start(
  context: ChatContext,
  program: SavedProgram,
  caller: Caller,
  playing: Playing,
): Promise<Answer> {
  const language = languageOfId(program.language);
  if (language === undefined) return say`I no longer know that program's language.`;
  const request: RunRequest = {
    language,
    source: sourceOfBytes(program.source),
    input: playing.input,
    isOpen: playing.isOpen,
    isFromFile: true,
    isSpoiler: program.is_spoiler || playing.isSpoiler,
    notes: { savedName: program.name },
  };
  const outcome = await oneLargeAtATime(program.source.length + (playing.input?.length ?? 0), () =>
    startRun(context, request, caller, { slot: caller.slot, messageDigest: playing.digest }),
  );
  return answerStart(outcome, context.limits);
}

async function playTyped(context: ChatContext, call: TypedCall): Promise<Answer> {
  const { caller, digest, files = [] } = call;
  if (!isInServer(caller)) return SERVER_ONLY;
  const { word, rest } = splitFirstWord(call);
  if (word === "") return plain(await showList(context, caller.guildId));
  return withNamed(context, caller, word, async (program) => {
    const passage = Passage.of(rest.text, rest.lead);
    const [openWord = ""] = OPEN_WORD.exec(passage.shown()) ?? [];
    const given = inputIn(passage.after(openWord.length));
    const playing = { isOpen: openWord !== "", digest, input: given?.text, isSpoiler: given?.isSpoiler };
    const file = given === undefined ? files.find((each) => !isMedia(each)) : undefined;
    if (file === undefined) return start(context, program, caller, playing);
    const download = await downloadInput(file, context.limits.maxInputBytes);
    if (download.kind === "problem") return say`${download.problem}`;
    return start(context, program, caller, {
      ...playing,
      input: download.bytes,
      isSpoiler: isSpoilerFile(file),
    });
  });
}

export const play: Command = {
  name: "play",
  definitions: [
    {
      name: "play",
      description: "Run a program that someone has saved in this server",
      ...SERVERS_ONLY,
      options: [
        nameOption("The program. Without it, you get the list", false),
        OPEN_OPTION,
        {
          type: ApplicationCommandOptionType.String,
          name: "input",
          description: "All the input, as one line. Without it, most programs ask",
        },
      ],
    },
  ],
  whenSlow: "public",
  followsEdits: true,
  controls: [
    {
      ...programControl("play", async (context, program, { argument, caller, interaction }) =>
        mayPersonPost(interaction)
          ? start(context, program, caller, { isOpen: argument.endsWith(":open") })
          : MAY_NOT_POST,
      ),
      whenSlow: "public",
    },
  ],
  async handle(context, call): Promise<Answer> {
    const answer = await playTyped(context, call);
    return answer?.kind === "pending" ? undefined : answer;
  },
  async use(context, interaction, caller): Promise<Answer> {
    if (!isInServer(caller) || !interaction.isChatInputCommand()) return SERVER_ONLY;
    const { options } = interaction;
    const name = options.getString("name");
    if (name === null) return plain(await showList(context, caller.guildId));
    const playing = {
      input: options.getString("input")?.concat("\n"),
      isOpen: options.getBoolean("open") ?? false,
    };
    return withNamed(context, caller, name, (program) => start(context, program, caller, playing));
  },
  suggest: suggestPrograms,
};
