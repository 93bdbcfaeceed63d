import {
  ApplicationCommandOptionType,
  type RESTPostAPIChatInputApplicationCommandsJSONBody,
} from "discord.js";
import { MAX_NAME_LENGTH } from "../../interpreters/own/id.js";
import { MAX_DESCRIPTION_LENGTH, MAX_LINK_LENGTH } from "../../languages/limits.js";
import { SERVERS_ONLY, type SlashOption, subcommand } from "../command.js";
import { SETTING_OPTIONS } from "../programs/attached-interpreter.js";

const { String: TEXT, Attachment: FILE } = ApplicationCommandOptionType;

const NEW_NAME: SlashOption = {
  type: TEXT,
  name: "name",
  description: "One word, which people will type after ./run",
  required: true,
  max_length: MAX_NAME_LENGTH,
};
const NAME: SlashOption = {
  type: TEXT,
  name: "name",
  description: "One of this server's own languages",
  required: true,
  autocomplete: true,
};
const INTERPRETER: SlashOption = {
  type: FILE,
  name: "file",
  description: "The interpreter: Python, JavaScript, a WASI module, a zip, or a table in YAML or JSON",
};

const DETAILS: readonly SlashOption[] = [
  { type: TEXT, name: "description", description: "A sentence about it", max_length: MAX_DESCRIPTION_LENGTH },
  { type: TEXT, name: "link", description: "Where people can read about it", max_length: MAX_LINK_LENGTH },
  { type: TEXT, name: "extension", description: "What its programs' file names end in, such as .moo" },
  { type: TEXT, name: "example", description: "A program of one line, which is run before you save" },
  { type: FILE, name: "example-file", description: "The example as a file, if it has several lines" },
  { type: TEXT, name: "example-input", description: "All of the example's input, as one line" },
  ...SETTING_OPTIONS,
  { type: FILE, name: "settings", description: "The settings file from /language source in another server" },
];

export const LANGUAGE_DEFINITION: RESTPostAPIChatInputApplicationCommandsJSONBody = {
  name: "language",
  description: "This server's own languages",
  ...SERVERS_ONLY,
  options: [
    subcommand(
      "add",
      "Add your language, from its interpreter",
      NEW_NAME,
      { ...INTERPRETER, required: true },
      ...DETAILS,
    ),
    subcommand(
      "update",
      "Give a language a new interpreter or new details. A lone - clears one",
      NAME,
      INTERPRETER,
      ...DETAILS,
    ),
    subcommand("remove", "Remove a language. It asks first", NAME),
    subcommand("show", "Who made a language, and how it runs", NAME),
    subcommand("source", "A language's files, with which another server can add it", NAME),
  ],
};
