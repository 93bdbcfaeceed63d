import { ChannelType } from "discord-api-types/v10";
import { expect, test } from "vitest";
import { BOT } from "../../src/playground/stand-in/ids.js";
import { MAX_HELP_SETTING_LENGTH } from "../../src/settings/settings.js";
import { openChannel, openServer, settingsFor, startStandIn } from "../support/discord.js";
import { Tarpit } from "../support/tarpit.js";

// Both settings are as long as they may be, and most of the contact has to be escaped.
const PRIVACY_URL = "https://example.org/privacy/".padEnd(MAX_HELP_SETTING_LENGTH, "p");
const CONTACT = "join https://example.org/a_b, or ".padEnd(MAX_HELP_SETTING_LENGTH, "*");

const standIn = await startStandIn({ responseDeadlineMs: 60_000 });
const settings = settingsFor(standIn, { TARPIT_PRIVACY_URL: PRIVACY_URL, TARPIT_CONTACT: CONTACT });
const tarpit = await Tarpit.start(settings);

function invitationIn({ content }) {
  const link = /\[add the bot\]\(<(\S+)>\)/.exec(content)?.[1];
  return link && Object.fromEntries(new URL(link).searchParams);
}

test("the start says what to change in a new application's settings", () => {
  expect(tarpit.output).toMatch(
    /add the commands but no bot.*Installation page.*add the scope bot.*\nLogged in/,
  );
});

test("the line under the bot's name points to /help", () => {
  expect(standIn.gateway.presence.activities).toMatchObject([{ state: expect.stringContaining("/help") }]);
});

test("each command that help names can be clicked", async () => {
  const { content } = await openChannel(standIn).author.use("help");
  const mentions = [...content.matchAll(/<\/(\w+)(?: (\w+))?:(\d+)>/g)];
  expect(mentions).toHaveLength(8);
  for (const [, name, subcommand, id] of mentions) {
    const command = standIn.interactions.commands.find((each) => each.id === id);
    const subcommands = command.options?.filter(({ type }) => type === 1).map((option) => option.name);
    expect(command.name).toBe(name);
    expect(subcommands?.length ? subcommands : [undefined]).toContain(subcommand);
  }
});

test("help links the privacy policy, and says where to report a problem", async () => {
  const { content } = await openChannel(standIn).author.ask(`./help ${"*".repeat(200)}`);
  expect(content).toContain(`[Privacy policy](<${PRIVACY_URL}>)`);
  expect(content).toMatch(/Report a problem: join <https:\/\/example\.org\/a_b>, or (\\\*)+$/);
});

test("in a server with the commands but no bot, help and errors say so, and give the link", async () => {
  const server = openServer(standIn, { botState: "absent", hasCommands: true });
  const { author, host, requests } = server.openChannel();
  const help = await author.use("help");
  const error = await host.use("challenge starter");
  for (const answer of [help, error]) {
    expect(answer.content.match(/has my commands but not my bot/g)).toHaveLength(1);
    expect(invitationIn(answer)).toMatchObject({
      client_id: BOT.id,
      scope: "bot applications.commands",
      guild_id: server.guild.id,
    });
  }
  expect(help.content).not.toContain("> ./run");
  expect((await author.use("run", { language: "aeav", code: "out 6 mul 7" })).content).toContain("42");
  expect(requests()).toEqual([]);

  server.setBotState("member");
  expect((await author.use("help")).content).toContain("> ./run");
  expect(invitationIn(await author.use("challenge starter"))).toBeUndefined();
});

test("for someone who installed the app on their account, only help in a server offers the link", async () => {
  const { author } = openServer(standIn, { botState: "absent" }).openChannel();
  expect(invitationIn(await author.use("help"))).toBeDefined();
  expect(invitationIn(await author.use("run", { language: "none", code: "a" }))).toBeUndefined();
  const help = await openChannel(standIn, { type: ChannelType.GroupDM }).author.use("help");
  expect(help.content).toContain("`./run` and replies do not work");
  expect(invitationIn(help)).toBeUndefined();
});
