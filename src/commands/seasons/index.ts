import { ApplicationCommandOptionType } from "discord.js";
import { findCurrentSeason, listSeasons, loadSeason, type Season } from "../../challenges/seasons/seasons.js";
import { loadVocabulary } from "../../languages/server-vocabulary.js";
import { type Answer, plain } from "../answer.js";
import {
  inPlace,
  isInServer,
  SERVER_ONLY,
  type Subcommand,
  type SubcommandCall,
  serverControl,
  toNumber,
} from "../challenges/access.js";
import { standingsSubcommand } from "../challenges/boards.js";
import { PAGE } from "../challenges/definition.js";
import { type Command, type Control, SERVERS_ONLY, type SlashOption, subcommand } from "../command.js";
import { languageOption, suggestLanguages } from "../programs/language-option.js";
import { withWhatIsComing } from "../schedule/coming.js";
import { setNotified } from "../schedule/role.js";
import { shareable } from "../sharing.js";
import { endSeasonControl } from "./host.js";
import { showArchive, showSeason } from "./show.js";
import { NO_SEASONS, NO_SUCH_SEASON, nameOfSeason } from "./wording.js";

const SEASON: SlashOption = {
  type: ApplicationCommandOptionType.Integer,
  name: "season",
  description: "Its number. Without it, the current season",
  autocomplete: true,
};

/** Makes a subcommand about the season that its `season` option names, or else about the current one. */
function onSeason(handle: (call: SubcommandCall, season: Season) => Promise<Answer>): Subcommand {
  return async (call) => {
    const { context, caller, options } = call;
    const number = options.getInteger("season");
    const season = await (number === null
      ? findCurrentSeason(context.db, caller.guildId)
      : loadSeason(context.db, caller.guildId, toNumber(String(number))));
    if (season === undefined)
      return number === null
        ? plain(await withWhatIsComing(context.db, caller.guildId, NO_SEASONS))
        : NO_SUCH_SEASON;
    return handle(call, season);
  };
}

const SUBCOMMANDS: Readonly<Record<string, Subcommand>> = {
  show: onSeason(async ({ context, caller }, season) => plain(await showSeason(context, caller, season))),
  standings: onSeason((call, { number }) => standingsSubcommand(call, number)),
  archive: async ({ context, caller }) => plain(await showArchive(context, caller.guildId, 0)),
  notify: async ({ context, caller, options }) =>
    plain(await setNotified(context, caller, options.getBoolean("on") ?? true)),
};

const VIEW_CONTROLS: readonly Control[] = [
  serverControl("season", async ({ context, parts }, caller) => {
    const season = await loadSeason(context.db, caller.guildId, toNumber(parts[0]));
    return season === undefined ? NO_SUCH_SEASON : plain(await showSeason(context, caller, season));
  }),
  serverControl("seasons", async (press, { guildId }) =>
    inPlace(press, await showArchive(press.context, guildId, toNumber(press.parts[0]))),
  ),
];

export const season: Command = {
  name: "season",
  definitions: [
    {
      name: "season",
      description: "This server's seasons of challenges",
      ...SERVERS_ONLY,
      options: [
        subcommand("show", "A season's leaders and challenges", SEASON),
        subcommand(
          "standings",
          "Everyone's points in a season",
          SEASON,
          languageOption("Count only this language"),
          PAGE,
        ),
        subcommand("archive", "Every season, with its winner"),
        subcommand("notify", "Be pinged when a challenge opens, before it closes, and with its results", {
          type: ApplicationCommandOptionType.Boolean,
          name: "on",
          description: "False stops the pings",
        }),
      ],
    },
  ],
  controls: [...VIEW_CONTROLS.flatMap(shareable), endSeasonControl],
  async use(context, interaction, caller): Promise<Answer> {
    if (!isInServer(caller) || !interaction.isChatInputCommand()) return SERVER_ONLY;
    const { options } = interaction;
    return SUBCOMMANDS[options.getSubcommand()]?.({ context, caller, options });
  },
  async suggest(context, { options }, { guildId }) {
    if (guildId === null) return [];
    const focused = options.getFocused(true);
    const typed = String(focused.value).trim().toLowerCase();
    if (focused.name === "language")
      return suggestLanguages(typed, (await loadVocabulary(context, guildId)).all);
    return (await listSeasons(context.db, guildId))
      .map((each) => ({ name: nameOfSeason(each), value: each.number }))
      .filter(({ name }) => name.toLowerCase().includes(typed));
  },
};
