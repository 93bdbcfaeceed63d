import { ApplicationCommandOptionType, type RESTPostAPIApplicationCommandsJSONBody } from "discord.js";
import { SERVERS_ONLY, type SlashOption, subcommand } from "../command.js";
import { languageOption } from "../programs/language-option.js";
import { CODEL_OPTION } from "../programs/sources.js";

const { String: TEXT, Attachment: FILE, Integer, Boolean: FLAG, Role, User } = ApplicationCommandOptionType;

const file = (description: string): SlashOption => ({ type: FILE, name: "file", description });
const player = (description: string): SlashOption => ({ type: User, name: "player", description });

export const CHALLENGE = {
  type: TEXT,
  name: "challenge",
  description: "Which challenge",
  autocomplete: true,
} as const;
const NAMED_CHALLENGE: SlashOption = { ...CHALLENGE, required: true };
const BOARD_OPTIONS: SlashOption[] = [
  CHALLENGE,
  languageOption("One language's board. Without it, the overall one"),
  oneOf("score", "For a challenge that has both", ["bytes", "steps"]),
];
export const PAGE: SlashOption = { type: Integer, name: "page", description: "Which page", min_value: 1 };
const ENTRY_OPTIONS: SlashOption[] = [
  CHALLENGE,
  languageOption("The language. A file's extension can name it"),
  file("The program, byte for byte. Without it, a form opens"),
  CODEL_OPTION,
];
export const SHARED_OPTIONS: SlashOption[] = [
  { type: TEXT, name: "deadline", description: "Such as 7d, 2031-05-04T18:00+02:00 or a Discord timestamp" },
  oneOf("scoring", "What entries are ranked by", ["bytes", "steps", "both", "solved"]),
  { type: TEXT, name: "languages", description: "Such as: lain, aeav. Or: all" },
  {
    type: TEXT,
    name: "forbidden",
    description: "Characters that a program may not have, such as 0-9+. Or: none",
  },
  {
    type: TEXT,
    name: "allowed",
    description: "The only characters that a program may have. To lift the rule: none",
  },
  { type: TEXT, name: "size", description: "The most bytes that a program may have. Or: none" },
];

function oneOf(name: string, description: string, values: readonly string[]): SlashOption {
  return { type: TEXT, name, description, choices: values.map((value) => ({ name: value, value })) };
}

export const CHALLENGE_DEFINITION: RESTPostAPIApplicationCommandsJSONBody = {
  name: "challenge",
  description: "Golf with your server",
  ...SERVERS_ONLY,
  options: [
    subcommand("list", "This server's challenges"),
    subcommand("show", "A challenge, with its buttons", CHALLENGE),
    subcommand("try", "Run a program on the examples, in private", ...ENTRY_OPTIONS),
    subcommand("submit", "Enter a program, in private", ...ENTRY_OPTIONS),
    subcommand("entries", "Your entries and their verdicts", CHALLENGE, player("For hosts: someone else's")),
    subcommand("board", "Who leads a challenge", ...BOARD_OPTIONS, PAGE),
    subcommand("solutions", "Read and run the solutions of a closed challenge", ...BOARD_OPTIONS),
    subcommand("standings", "Points over all challenges", languageOption("Count only this language"), PAGE),
    subcommand(
      "starter",
      "For hosts: open a ready-made challenge here",
      {
        type: TEXT,
        name: "name",
        description: "From easy to hard. Without it, the easiest that this server has not had",
        autocomplete: true,
      },
      ...SHARED_OPTIONS,
    ),
    subcommand("template", "For hosts: a challenge file to start from"),
    subcommand(
      "create",
      "For hosts: open your own challenge here",
      file("YAML or JSON. Without it, a form opens"),
      ...SHARED_OPTIONS,
    ),
    subcommand(
      "edit",
      "For hosts: change a challenge. With nothing else given, a form opens",
      NAMED_CHALLENGE,
      file("The whole challenge again, as YAML or JSON"),
      ...SHARED_OPTIONS,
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
