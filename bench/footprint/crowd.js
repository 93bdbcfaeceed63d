// People who do their worst. Each one acts about once a second, and never waits for an answer.
import { createFile } from "../../dist/internal/playground/stand-in/files.js";
import { nextId } from "../../dist/internal/playground/stand-in/ids.js";
import { BULKY, GREEDY, LARGE_INPUT, ON_ENGINES, TALKATIVE } from "./programs.js";

const KEPT_COMMANDS = 4;
const CHALLENGE = {
  title: "Anything",
  statement: "Print 1.",
  limits: { steps: 100_000_000 },
  examples: [{ input: "1", output: "1" }],
  tests: [{ input: "2", output: "1" }],
};

const buttonOf = ({ rows }, wanted) =>
  rows.flatMap(({ components }) => components).find(({ label, disabled }) => label === wanted && !disabled);

/** Someone who owns a server, and has a channel there. */
export class Person {
  user = { id: nextId(), name: "Player", isBot: false };
  commands = [];

  constructor(standIn, serial = 0) {
    const { chat } = standIn;
    const guild = chat.guilds.add({});
    const manageGuild = chat.guilds.addRole(guild, { name: "Hosts", permissions: 1n << 5n });
    guild.memberRoles.set(this.user.id, [manageGuild.id]);
    chat.addUser(this.user);
    Object.assign(this, { standIn, serial, channel: chat.addChannel({ guildId: guild.id }) });
  }

  say(text, files = [], replyTo = undefined) {
    return this.standIn.chat.say(this.user, this.channel.id, text, replyTo?.id, { files });
  }

  /** The bot's messages that have this button, latest first. */
  messagesWith(label) {
    const messages = this.standIn.chat.messagesIn(this.channel.id);
    return messages.filter((message) => buttonOf(message, label)).reverse();
  }

  press(message, label) {
    return this.standIn.interactions.pressButton(this.user, message, buttonOf(message, label).custom_id);
  }

  host() {
    const file = createFile("challenge.json", JSON.stringify(CHALLENGE));
    return this.standIn.interactions.useCommand(this.user, this.channel.id, "challenge create", { file });
  }

  /** People start at different places in a list, so that between them they send all of it. */
  next(programs) {
    return programs[this.serial++ % programs.length];
  }

  start(command, programs, input = []) {
    const [language, source] = this.next(programs);
    this.commands.push(this.say(`./${command} ${language}`, [createFile("program.txt", source), ...input]));
  }

  startOnEngine() {
    const [interpreter, source] = this.next(ON_ENGINES);
    this.commands.push(this.say("./run", [interpreter, createFile("program.txt", source)]));
  }

  /** Deleting a command ends its run. Without this, a person would soon be at their limit and only be refused. */
  makeRoom() {
    for (const command of this.commands.splice(0, this.commands.length - KEPT_COMMANDS))
      this.standIn.chat.remove([command]);
  }

  reply(text, files) {
    for (const prompt of this.messagesWith("End input").slice(0, 3)) this.say(text, files, prompt);
  }

  async move(label) {
    for (const message of this.messagesWith(label).slice(0, 2)) await this.press(message, label);
  }

  async enter(button) {
    const [card] = this.messagesWith(button);
    const form = card && (await this.press(card, button));
    if (form?.custom_id === undefined) return;
    const [language, code] = this.next(GREEDY);
    await this.standIn.interactions.submit(this.user, form, { language: [language], code });
  }
}

const largeInput = () => [createFile("input.txt", LARGE_INPUT)];

/** What each person does, round and round. */
export const ACTS = [
  (person) => person.start("run", TALKATIVE),
  (person) => person.start("debug", GREEDY),
  (person) => person.start("run", GREEDY),
  (person) => person.startOnEngine(),
  (person) => person.reply("again"),
  (person) => person.enter("Submit"),
  (person) => person.start("run", BULKY, largeInput()),
  (person) => person.move("End"),
  (person) => person.start("run", GREEDY),
  (person) => person.reply("", largeInput()),
  (person) => person.start("debug", BULKY, largeInput()),
  (person) => person.move("Back"),
  (person) => person.enter("Try"),
  (person) => person.startOnEngine(),
  (person) => person.reply("and again"),
  (person) => person.makeRoom(),
];
