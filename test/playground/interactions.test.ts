import { ChannelType, MessageFlags, PermissionFlagsBits, Routes } from "discord.js";
import { beforeAll, describe, expect, test } from "vitest";
import { INVITED_PERMISSIONS } from "../../src/playground/stand-in/channel.js";
import { BOT } from "../../src/playground/stand-in/ids.js";
import {
  botLacks,
  bytesOf,
  fieldsOf,
  file,
  openChannel,
  openDm,
  openServer,
  startStandIn,
} from "../support/discord.js";
import { startPlainBot } from "../support/plain-bot.js";

const option = (type, name, fields) => ({ type, name, description: name, ...fields });
const ANYWHERE = { integration_types: [0, 1], contexts: [0, 1, 2] };
const COMMANDS = [
  { name: "ping", description: "a", ...ANYWHERE },
  { name: "local", description: "a", contexts: [0] },
  { name: "admin", description: "a", default_member_permissions: String(PermissionFlagsBits.ManageGuild) },
  { name: "Run code", type: 3, ...ANYWHERE },
  {
    name: "all",
    description: "a",
    options: [
      option(1, "kinds", {
        options: [
          option(3, "text", { required: true, autocomplete: true, max_length: 5 }),
          option(4, "count", { min_value: 1 }),
          option(3, "size", { choices: [{ name: "Big", value: "big" }] }),
          ...[option(5, "flag"), option(6, "who"), option(7, "where"), option(8, "role"), option(11, "file")],
        ],
      }),
    ],
  },
];
const CONTROLS = [
  { type: 1, components: [{ type: 2, style: 1, label: "Go", custom_id: "go" }] },
  { type: 1, components: [{ type: 3, custom_id: "menu", options: [{ label: "One", value: "1" }] }] },
];
const MODAL = {
  custom_id: "form",
  title: "Form",
  components: [
    { type: 10, content: "Hello" },
    { type: 18, label: "Code", component: { type: 4, custom_id: "code", style: 2, value: "prefill" } },
    {
      type: 18,
      label: "Pick",
      component: { type: 3, custom_id: "pick", options: [{ label: "A", value: "a" }] },
    },
    { type: 18, label: "File", component: { type: 19, custom_id: "upload", required: false } },
  ],
};

let standIn: unknown;
let bot: unknown;

beforeAll(async () => {
  standIn = await startStandIn({ responseDeadlineMs: 60_000 });
  bot = await startPlainBot(standIn, { commands: COMMANDS });
});

const ping = (person, answer) => bot.exchange(() => person.use("ping"), answer);
const controlsFor = async (person, flags) =>
  (await ping(person, (it) => it.reply({ components: CONTROLS, flags }))).result;
const download = async ({ url }) => (await fetch(url)).text();

describe("commands", () => {
  test("options of every kind arrive resolved", async () => {
    const { author, other, channel, addRole } = openChannel(standIn);
    const source = file("a.lain", "héllo");
    const values = {
      text: "a",
      count: 2,
      size: "big",
      flag: false,
      who: other,
      where: channel,
      role: addRole("judges"),
      file: source,
    };
    const { interaction, result } = await bot.exchange(
      () => author.use("all kinds", values),
      (it) => it.reply("ok"),
    );
    const { options } = interaction;
    expect([
      options.getSubcommand(),
      options.getString("text"),
      options.getInteger("count"),
      options.getBoolean("flag"),
      options.getMember("who").user.username,
      options.getChannel("where").id,
      options.getRole("role").name,
      options.getAttachment("file").size,
    ]).toEqual(["kinds", "a", 2, false, "other", channel.id, "judges", 6]);
    expect(standIn.chat.files.wasDownloaded(source)).toBe(false);
    expect(await download(options.getAttachment("file"))).toBe("héllo");
    expect(standIn.chat.files.wasDownloaded(source)).toBe(true);
    expect(result.interaction.commandName).toBe("all kinds");
  });

  test.each([
    ["all", {}, 10063],
    ["all kinds", {}, 50035],
    ["all kinds", { text: "123456" }, 50035],
    ["all kinds", { text: "a", count: 0 }, 50035],
    ["all kinds", { text: "a", size: "small" }, 50035],
    ["all kinds", { text: "a", role: "1" }, 50035],
    ["all kinds", { text: "a", unknown: "1" }, 50035],
    ["admin", {}, 50013],
  ])("/%s with %j is not sent", (name, values, code) => {
    expect(() => openChannel(standIn).author.use(name, values)).toThrow(expect.objectContaining({ code }));
  });

  test("autocomplete gets the typed text and gives choices", async () => {
    const { author } = openChannel(standIn);
    const { result } = await bot.exchange(
      () => author.complete("all kinds", "text", { text: "la" }),
      (it) => it.respond([{ name: "LAIN", value: `${it.options.getFocused()}in` }]),
    );
    expect(result).toEqual([{ name: "LAIN", value: "lain" }]);
  });

  test("the member's and the app's permissions come with it", async () => {
    const { host } = openChannel(standIn, botLacks("AttachFiles"));
    const { interaction } = await bot.exchange(
      () => host.use("admin"),
      (it) => it.reply("ok"),
    );
    expect(interaction.memberPermissions.has(["ManageGuild", "ManageMessages"])).toBe(true);
    expect(interaction.appPermissions.missing(["AttachFiles", "EmbedLinks"])).toEqual(["AttachFiles"]);
  });

  test("a message's menu brings the message", async () => {
    const { author, other } = openChannel(standIn);
    const target = other.say("code");
    const { result } = await bot.exchange(
      () => author.useOn(target, "Run code"),
      (it) => it.reply(it.targetMessage.content),
    );
    expect(result.content).toBe("code");
  });

  test("contexts decide where it is offered", async () => {
    const { author } = openDm(standIn, openChannel(standIn).author);
    expect(() => author.use("local")).toThrow("Unknown Application Command");
    const { interaction } = await ping(author, (it) => it.reply("ok"));
    expect([interaction.context, interaction.guildId]).toEqual([1, null]);
  });
});

describe("responses", () => {
  test("a reply takes files, and comes back with its metadata", async () => {
    const { author } = openChannel(standIn);
    const { result, response, interaction } = await ping(author, (it) =>
      it.reply({ files: [{ name: "a.txt", attachment: Buffer.from("a") }], withResponse: true }),
    );
    expect(bytesOf(result.attachments[0]).toString()).toBe("a");
    expect(response.resource.message).toMatchObject({
      id: result.id,
      webhookId: BOT.id,
      applicationId: BOT.id,
      interactionMetadata: { id: interaction.id, user: { id: author.id } },
    });
  });

  test("a follow-up straight after a defer fills the placeholder, which stays private", async () => {
    const { author, messages } = openChannel(standIn);
    const { result } = await ping(author, async (it) => {
      await it.deferReply({ flags: MessageFlags.Ephemeral });
      await it.followUp("late");
    });
    expect(messages()).toEqual([result]);
    expect(result).toMatchObject({ content: "late", interaction: { isPrivate: true } });
  });

  test("the token gets, edits and deletes its own messages until it expires", async () => {
    const { author, messages, expireTokens } = openChannel(standIn);
    const { interaction } = await ping(author, (it) => it.reply("first"));
    const [second, third] = [await interaction.followUp("second"), await interaction.followUp("third")];
    await interaction.editReply({ message: second, content: "edited" });
    await interaction.deleteReply(third);
    expect((await interaction.fetchReply()).content).toBe("first");
    await interaction.deleteReply();
    expect(messages().map(({ content }) => content)).toEqual(["edited"]);
    await expect(interaction.fetchReply(author.say("mine").id)).rejects.toMatchObject({ code: 10008 });
    expireTokens();
    await expect(interaction.followUp("a")).rejects.toMatchObject({ code: 50027, status: 401 });
  });

  test("the webhook does not exist before the first response, which must suit the interaction", async () => {
    await ping(openChannel(standIn).author, async (it) => {
      await expect(it.webhook.send("a")).rejects.toMatchObject({ code: 10015 });
      for (const body of [{ type: 6 }, { type: 7, data: {} }, { type: 8, data: { choices: [] } }]) {
        const sent = bot.client.rest.post(Routes.interactionCallback(it.id, it.token), { body });
        await expect(sent).rejects.toMatchObject({ code: 50035 });
      }
      await it.reply("ok");
    });
  });

  test("an ephemeral message is one person's, and no channel route reaches it", async () => {
    const { author, other, channel } = openChannel(standIn);
    const secret = await controlsFor(author, MessageFlags.Ephemeral);
    expect([author.sees(), other.sees()]).toEqual([[secret], []]);
    expect(() => other.press(secret, "Go")).toThrow("Unknown Message");
    for (const method of ["get", "delete"]) {
      await expect(
        bot.client.rest[method](Routes.channelMessage(channel.id, secret.id)),
      ).rejects.toMatchObject({ code: 10008 });
    }
    const { result } = await bot.exchange(
      () => author.press(secret, "Go"),
      (it) => it.update("pressed"),
    );
    expect(result).toMatchObject({ id: secret.id, content: "pressed" });
  });
});

describe("components", () => {
  test("after a deferred update, the original is the select's message", async () => {
    const { author, current } = openChannel(standIn);
    const message = await controlsFor(author);
    const { result, interaction } = await bot.exchange(
      () => author.pick(message, "One"),
      (it) => it.deferUpdate(),
    );
    await interaction.editReply(`picked ${interaction.values}`);
    expect([result, current(message).content]).toEqual(["acknowledged", "picked 1"]);
  });

  test("a forged id arrives as it is", async () => {
    const { author } = openChannel(standIn);
    const message = await controlsFor(author);
    const { result } = await bot.exchange(
      () => author.forge(message, "made-up"),
      (it) => it.reply(it.customId),
    );
    expect(result.content).toBe("made-up");
  });

  test("a modal from a button is submitted with its fields and its message", async () => {
    const { author } = openChannel(standIn);
    const message = await controlsFor(author);
    const { result: modal } = await bot.exchange(
      () => author.press(message, "Go"),
      (it) => it.showModal(MODAL),
    );
    expect(fieldsOf(modal).code).toMatchObject({ label: "Code", value: "prefill" });
    expect(() => author.submit(modal, {})).toThrow("Invalid Form Body");

    const { result, interaction } = await bot.exchange(
      () => author.submit(modal, { pick: ["a"], upload: [file("a.txt", "uploaded")] }),
      async (it) => {
        const again = bot.client.rest.post(Routes.interactionCallback(it.id, it.token), {
          body: { type: 9, data: MODAL },
        });
        await expect(again).rejects.toMatchObject({ code: 50035 });
        await it.update(`${it.fields.getTextInputValue("code")} ${it.fields.getStringSelectValues("pick")}`);
      },
    );
    expect(result).toMatchObject({ id: message.id, content: "prefill a" });
    expect(await download(interaction.fields.getUploadedFiles("upload").first())).toBe("uploaded");
  });
});

describe("where the bot is only user-installed", () => {
  test.each([
    ["a server", () => openServer(standIn, { botState: "absent" }).openChannel()],
    ["a group DM", () => openChannel(standIn, { type: ChannelType.GroupDM })],
  ])("%s has no events, no channel routes and five follow-ups", async (_name, open) => {
    const { author, channel } = open();
    author.say("unheard");
    expect(() => author.use("local")).toThrow("Unknown Application Command");
    const { interaction } = await ping(author, (it) => it.reply("ok"));
    expect([
      interaction.authorizingIntegrationOwners.userId,
      interaction.authorizingIntegrationOwners.guildId,
    ]).toEqual([author.id, null]);
    for (let count = 0; count < 5; count++) await interaction.followUp("more");
    await expect(interaction.followUp("more")).rejects.toMatchObject({ code: 40094 });
    const posted = bot.client.rest.post(Routes.channelMessages(channel.id), { body: { content: "a" } });
    await expect(posted).rejects.toMatchObject({ code: 50001 });
    expect(bot.packets.filter(({ d }) => d.channel_id === channel.id).map(({ t }) => t)).toEqual([
      "INTERACTION_CREATE",
    ]);
  });

  test("without Use External Apps the answer is private", async () => {
    const server = openServer(standIn, { botState: "absent", everyonePermissions: INVITED_PERMISSIONS });
    const { result } = await ping(server.openChannel().author, (it) => it.reply("ok"));
    expect(result.interaction.isPrivate).toBe(true);
  });
});
