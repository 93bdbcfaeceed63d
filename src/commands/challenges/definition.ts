import {
  type APIApplicationCommandBasicOption,
  type APIApplicationCommandSubcommandOption,
  ApplicationCommandOptionType,
  type RESTPostAPIApplicationCommandsJSONBody,
} from "discord.js";
import { starters } from "../../challenges/starters.js";
import { SERVERS_ONLY } from "../command.js";
import { languageOption } from "../programs/language-option.js";

type Option = APIApplicationCommandBasicOption;

const {
  String: TEXT,
  Attachment: FILE,
  Integer,
  Boolean: FLAG,
  Role,
  User,
  Subcommand,
} = ApplicationCommandOptionType;

const choicesOf = (...names: string[]) => names.map((name) => ({ name, value: name }));
const file = (description: string): Option => ({ type: FILE, name: "file", description });
const player = (description: string): Option => ({ type: User, name: "player", description });

const CHALLENGE = {
  type: TEXT,
  name: "challenge",
  description: "Which challenge",
  autocomplete: true,
} as const;
const NAMED_CHALLENGE: Option = { ...CHALLENGE, required: true };
const BOARD: Option[] = [
  CHALLENGE,
  languageOption("One language's board. Without it, the overall one"),
  {
    type: TEXT,
    name: "score",
    description: "For a challenge that has both",
    choices: choicesOf("bytes", "steps"),
  },
];
const PAGE: Option = { type: Integer, name: "page", description: "Which page", min_value: 1 };
const ENTRY: Option[] = [
  CHALLENGE,
  languageOption("The language. A file's extension can name it"),
  file("The program, byte for byte. Without it, a form opens"),
];
const SETTINGS: Option[] = [
  { type: TEXT, name: "deadline", description: "Such as 7d, 2031-05-04T18:00+02:00 or a Discord timestamp" },
  {
    type: TEXT,
    name: "scoring",
    description: "What entries are ranked by",
    choices: choicesOf("bytes", "steps", "both"),
  },
  { type: TEXT, name: "languages", description: "Such as: lain, aeav. Or: all" },
];

function subcommand(
  name: string,
  description: string,
  ...options: Option[]
): APIApplicationCommandSubcommandOption {
  return { type: Subcommand, name, description, options };
}

export const CHALLENGE_DEFINITION: RESTPostAPIApplicationCommandsJSONBody = {
  name: "challenge",
  description: "Golf with your server",
  ...SERVERS_ONLY,
  options: [
    subcommand("list", "This server's challenges"),
    subcommand("show", "A challenge, with its buttons", CHALLENGE),
    subcommand("try", "Run a program on the examples, in private", ...ENTRY),
    subcommand("submit", "Enter a program, in private", ...ENTRY),
    subcommand("entries", "Your entries and their verdicts", CHALLENGE, player("For hosts: someone else's")),
    subcommand("board", "Who leads a challenge", ...BOARD, PAGE),
    subcommand("solutions", "Read and run the solutions of a closed challenge", ...BOARD),
    subcommand("standings", "Points over all challenges", languageOption("Count only this language"), PAGE),
    subcommand(
      "starter",
      "For hosts: open a ready-made challenge here",
      {
        type: TEXT,
        name: "name",
        description: "From easy to hard. Without it, the easiest that this server has not had",
        choices: starters().map(({ name, title }) => ({ name: title, value: name })),
      },
      ...SETTINGS,
    ),
    subcommand(
      "create",
      "For hosts: open your own challenge here",
      file("YAML or JSON. Without it, a form opens"),
      ...SETTINGS,
    ),
    subcommand(
      "edit",
      "For hosts: change a challenge. With nothing else given, a form opens",
      NAMED_CHALLENGE,
      file("The whole challenge again, as YAML or JSON"),
      ...SETTINGS,
    ),
    subcommand("close", "For hosts: end a challenge before its deadline", NAMED_CHALLENGE),
    subcommand("delete", "For hosts: delete a challenge with its entries", NAMED_CHALLENGE),
    subcommand("export", "For hosts: a challenge's file and its entries", NAMED_CHALLENGE),
    subcommand("remove", "For hosts: take an entry off the boards", NAMED_CHALLENGE, {
      type: Integer,
      name: "entry",
      description: "Its number, which /challenge entries shows",
      required: true,
      autocomplete: true,
    }),
    subcommand(
      "hosts",
      "For managers: name the role that may host",
      { type: Role, name: "role", description: "Its members may host, besides those with Manage Server" },
      { type: FLAG, name: "clear", description: "Go back to Manage Server alone" },
    ),
  ],
};

export const PROFILE_DEFINITION: RESTPostAPIApplicationCommandsJSONBody = {
  name: "profile",
  description: "One person's challenge results in this server",
  options: [player("Whose. Without it, yours")],
  ...SERVERS_ONLY,
};
