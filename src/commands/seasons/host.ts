// The subcommands of /host that start, change and end a season, and that choose how points are given.
import { ApplicationCommandOptionType, ButtonStyle } from "discord.js";
import type { Scheme } from "../../challenges/points.js";
import { findRunningSeason, listChallengesOf, type Season } from "../../challenges/seasons/seasons.js";
import {
  changeSeason,
  endSeason,
  MAX_SEASON_NAME_LENGTH,
  MAX_SEASON_WEEKS,
  startSeason,
} from "../../challenges/seasons/turning.js";
import { loadServerTally, setServerScheme } from "../../challenges/standings.js";
import type { Database } from "../../db/schema.js";
import { button } from "../../discord/components.js";
import type { Draft } from "../../discord/draft.js";
import { markdown } from "../../discord/markdown.js";
import { counted } from "../../interpreters/kit/text.js";
import { plain, say, show } from "../answer.js";
import {
  type ChallengePress,
  forHosts,
  inPlace,
  type ServerCaller,
  type SubcommandCall,
  serverControl,
  toNumber,
} from "../challenges/access.js";
import { controlId } from "../challenges/render/wording.js";
import { type Control, type SlashOption, subcommand } from "../command.js";
import type { HostSubcommand } from "../host/subcommand.js";
import { describeSpan, nameOfSeason, SCHEME_RULES, standingsButton } from "./wording.js";

const { String: TEXT, Integer } = ApplicationCommandOptionType;

const NONE_RUNNING = say`No season is running. \`/host season-start\` starts one.`;

function schemeOption(description: string): SlashOption {
  const choices = [
    { name: "languages: every language's board gives points", value: "languages" },
    { name: "overall: only the overall board gives points", value: "overall" },
  ];
  return { type: TEXT, name: "points", description, choices };
}

function seasonOptions(schemeDescription: string): SlashOption[] {
  return [
    { type: TEXT, name: "name", description: "Such as: Winter", max_length: MAX_SEASON_NAME_LENGTH },
    {
      type: Integer,
      name: "weeks",
      description: "Its length, after which the next begins by itself. With 0, it runs until you end it",
      min_value: 0,
      max_value: MAX_SEASON_WEEKS,
    },
    schemeOption(schemeDescription),
  ];
}

function readScheme({ options }: SubcommandCall): Scheme | undefined {
  const chosen = options.getString("points");
  return chosen === "languages" || chosen === "overall" ? chosen : undefined;
}

/** An option that was left out is undefined. */
function readSettings(call: SubcommandCall) {
  const weeks = call.options.getInteger("weeks");
  const name = call.options.getString("name")?.trim() || undefined;
  return { name, weeks: weeks === null ? undefined : weeks || null, scheme: readScheme(call) };
}

async function describeSeason(db: Database, season: Season, news: string): Promise<Draft> {
  const count = (await listChallengesOf(db, season)).length;
  const counts = count === 0 ? "Every challenge" : `It has ${counted(count, "challenge")}, and every other`;
  return {
    lines: [
      markdown`## ${nameOfSeason(season)} ${news}`,
      markdown`${describeSpan(season)} ${counts} that opens meanwhile counts towards it.`,
    ],
    footer: markdown`${SCHEME_RULES[season.scheme]}`,
    buttons: [standingsButton("Standings", season.number)],
  };
}

export const SEASON_SUBCOMMANDS: readonly HostSubcommand[] = [
  {
    definition: subcommand(
      "season-start",
      "Start a season, with standings of its own, and announce it here",
      ...seasonOptions("How it gives points. Without it, every language's board does"),
    ),
    async handle(call) {
      const { context, caller } = call;
      const { name = null, weeks = null, scheme = "languages" } = readSettings(call);
      const season = await startSeason(context, caller.guildId, { name, weeks, scheme });
      if (season !== undefined) return show(await describeSeason(context.db, season, "has begun"), "public");
      return say`A season is running already. \`/host season-edit\` changes it, and \`/host season-end\` ends it.`;
    },
  },
  {
    definition: subcommand(
      "season-edit",
      "Change the running season",
      ...seasonOptions("How it gives points"),
    ),
    async handle(call) {
      const { context, caller } = call;
      const settings = readSettings(call);
      if (Object.values(settings).every((value) => value === undefined))
        return say`Give the option that should change: \`name\`, \`weeks\` or \`points\`.`;
      const season = await changeSeason(context, caller.guildId, settings);
      if (season === "none_running") return NONE_RUNNING;
      if (season === "too_short")
        return say`The season began over ${counted(settings.weeks ?? 0, "week")} ago, so nothing has changed. Give more weeks, or end it now with \`/host season-end\`.`;
      return plain(await describeSeason(context.db, season, "is changed"));
    },
  },
  {
    definition: subcommand("season-end", "End the running season, and begin no other"),
    async handle({ context: { db }, caller }) {
      const season = await findRunningSeason(db, caller.guildId);
      if (season === undefined) return NONE_RUNNING;
      return {
        ...say`This ends **${nameOfSeason(season)}**, and no season follows until a host starts one. ${await describeEnd(db, season)} **It cannot be undone.**`,
        buttons: [button("End it", controlId("season-end", season.number), ButtonStyle.Danger)],
      };
    },
  },
  {
    definition: subcommand(
      "points",
      "How the standings of all time give points",
      schemeOption("Without it, I say how they do now"),
    ),
    async handle(call) {
      const { context, caller } = call;
      const chosen = readScheme(call);
      if (chosen !== undefined) await setServerScheme(context.db, caller.guildId, chosen);
      const { scheme } = await loadServerTally(context.db, caller.guildId);
      return {
        ...say`The standings of all time ${chosen === undefined ? "use" : "now use"} the scheme **${scheme}**. ${SCHEME_RULES[scheme]}`,
        footer: markdown`Changing back gives the old points again. Each season has a scheme of its own.`,
        buttons: [standingsButton("Standings")],
      };
    },
  },
];

async function describeEnd(db: Database, season: Season): Promise<string> {
  const challenges = await listChallengesOf(db, season);
  const openCount = challenges.filter(({ is_closed }) => !is_closed).length;
  if (challenges.length === 0)
    return "It has had no challenge, so it gets no closing post and no place in the archive.";
  if (openCount === 0) return "Its closing post follows at once.";
  return `Its closing post waits for the results of ${counted(openCount, "open challenge")}.`;
}

export const endSeasonControl: Control = serverControl(
  "season-end",
  forHosts(async (press: ChallengePress, { guildId }: ServerCaller) => {
    const number = toNumber(press.parts[0]);
    const hasEnded = await endSeason(press.context, guildId, number);
    return inPlace(press, say`Season ${number} ${hasEnded ? "has ended" : "is not running"}.`);
  }),
);
