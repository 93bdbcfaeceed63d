// `/saved` lists a server's programs, shows their sources and removes them.
import { type APIApplicationCommandOptionChoice, ApplicationCommandOptionType } from "discord.js";
import { ellipsize } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { inlineCode, markdown } from "../../discord/markdown.js";
import { didYouMean } from "../../interpreters/kit/hints.js";
import { MAX_NAME_LENGTH, spellName } from "../../saved/names.js";
import { findProgram, listPrograms, mayRemove, removeProgram } from "../../saved/programs.js";
import type { SavedProgram } from "../../saved/tables.js";
import { type Answer, type PlainAnswer, plain, refuse, say } from "../answer.js";
import { inPlace, isInServer, SERVER_ONLY, type ServerCaller, toNumber } from "../challenges/access.js";
import {
  type ChatContext,
  type Command,
  type Control,
  type Press,
  SERVERS_ONLY,
  type SlashOption,
  subcommand,
} from "../command.js";
import { languageName } from "../programs/language-option.js";
import { shareable, withShare } from "../sharing.js";
import { fileOf, renderList, renderSource } from "./render.js";
import { saveControl } from "./save.js";

/** Discord allows a suggestion this many characters. */
const MAX_SUGGESTION_LENGTH = 100;

export function nameOption(description: string, isRequired: boolean): SlashOption {
  const type = ApplicationCommandOptionType.String;
  return { type, name: "name", description, required: isRequired, autocomplete: true };
}

export const suggestPrograms: NonNullable<Command["suggest"]> = async ({ db }, { options }, { guildId }) => {
  const typed = spellName(options.getFocused());
  const all = guildId === null ? [] : await listPrograms(db, guildId);
  const found = new Set([
    ...all.filter(({ name }) => name.startsWith(typed)),
    ...all.filter(({ name, description }) => name.includes(typed) || spellName(description).includes(typed)),
  ]);
  return [...found].map(
    ({ name, language }): APIApplicationCommandOptionChoice => ({
      name: ellipsize(`${name} · ${languageName(language)}`, MAX_SUGGESTION_LENGTH),
      value: name,
    }),
  );
};

export async function showList({ db }: ChatContext, guildId: string, pageIndex = 0): Promise<Draft> {
  return renderList(await listPrograms(db, guildId), pageIndex);
}

/** Calls `handle` with the program that a person has named, or else says what they may have meant. */
export async function withNamed(
  { db }: ChatContext,
  { guildId }: ServerCaller,
  typed: string,
  handle: (program: SavedProgram) => Promise<Answer>,
): Promise<Answer> {
  // Discord's client can send a suggestion's whole label in place of its value.
  const name = ellipsize(spellName(typed.split(" · ")[0] ?? ""), MAX_NAME_LENGTH);
  const program = await findProgram(db, guildId, { name });
  if (program !== undefined) return handle(program);
  const names = (await listPrograms(db, guildId)).map((each) => each.name);
  const longer = names.find((each) => each.startsWith(name));
  const hint = didYouMean(name, names) ?? (longer && `Did you mean "${longer}"?`);
  return refuse({
    lines: [markdown`This server has no saved program called ${inlineCode(name)}.${hint ? ` ${hint}` : ""}`],
    footer: markdown`\`/saved list\` shows them all.`,
    quotesOthers: true,
  });
}

/** Makes a control whose argument, or whose picked value, starts with a saved program's id. */
export function programControl(
  name: string,
  handle: (context: ChatContext, program: SavedProgram, press: Press) => Promise<Answer>,
): Control {
  return {
    name,
    async handle(context, press): Promise<Answer> {
      const { argument, caller, interaction } = press;
      if (!isInServer(caller)) return SERVER_ONLY;
      const [id = ""] = interaction.isStringSelectMenu() ? interaction.values : argument.split(":");
      const program = await findProgram(context.db, caller.guildId, { id });
      return program === undefined ? say`That program has been removed.` : handle(context, program, press);
    },
  };
}

function showSource(program: SavedProgram, caller: Press["caller"]): PlainAnswer {
  return plain(withShare(renderSource(program, mayRemove(program, caller)), `saved-source:${program.id}`));
}

/** The answer holds the source, so that a slip can be put right. */
async function remove(
  { db }: ChatContext,
  program: SavedProgram,
  caller: Press["caller"],
): Promise<PlainAnswer> {
  if (!mayRemove(program, caller))
    return say`Only the person who saved that program, or a moderator, can remove it.`;
  await removeProgram(db, program.id);
  const removed = say`Removed ${inlineCode(program.name)}. Its source is attached.`;
  return { ...removed, files: [fileOf(program)], quotesOthers: program.author_id !== caller.authorId };
}

export const saved: Command = {
  name: "saved",
  definitions: [
    {
      name: "saved",
      description: "The programs that people have saved in this server",
      ...SERVERS_ONLY,
      options: [
        subcommand("list", "Every saved program"),
        subcommand("source", "Read a saved program", nameOption("Its name", true)),
        subcommand(
          "remove",
          "Remove a program of yours, or as a moderator anyone's",
          nameOption("Its name", true),
        ),
      ],
    },
  ],
  controls: [
    saveControl,
    {
      name: "saved-list",
      handle: async (context, press) =>
        isInServer(press.caller)
          ? inPlace(press, await showList(context, press.caller.guildId, toNumber(press.argument)))
          : SERVER_ONLY,
    },
    ...shareable(
      programControl("saved-source", async (_context, program, { caller }) => showSource(program, caller)),
    ),
    programControl("saved-remove", async (context, program, press) =>
      inPlace(press, await remove(context, program, press.caller)),
    ),
  ],
  async use(context, interaction, caller): Promise<Answer> {
    if (!isInServer(caller) || !interaction.isChatInputCommand()) return SERVER_ONLY;
    const { options } = interaction;
    if (options.getSubcommand() === "list") return plain(await showList(context, caller.guildId));
    return withNamed(context, caller, options.getString("name", true), async (program) =>
      options.getSubcommand() === "remove" ? remove(context, program, caller) : showSource(program, caller),
    );
  },
  suggest: suggestPrograms,
};
