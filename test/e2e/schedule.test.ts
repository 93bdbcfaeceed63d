import { PermissionFlagsBits } from "discord-api-types/v10";
import pg from "pg";
import { describe, expect, test } from "vitest";
import { ROLE_CHANGES_PER_MINUTE } from "../../src/commands/schedule/role.js";
import { INVITED_PERMISSIONS } from "../../src/playground/stand-in/channel.js";
import { DOUBLE, SHORT } from "../support/challenges.js";
import {
  botLacks,
  bytesOf,
  componentsOf,
  fenced,
  labelsOf,
  openDm,
  settingsFor,
  startStandIn,
} from "../support/discord.js";
import { asFile, enter, isPrivate, openCourse } from "../support/golf.js";
import { allowRolesAndThreads, botRoleIn } from "../support/roles.js";
import { embeddedLogin } from "../support/stored.js";
import { Tarpit } from "../support/tarpit.js";
import { until } from "../support/wait.js";

const standIn = await startStandIn();
const settings = settingsFor(standIn);
await Tarpit.start(settings);
const { guilds } = standIn.chat;

async function draftIn({ host }, fields = {}) {
  const card = await host.use("host draft", { file: asFile({ ...DOUBLE, title: "Secret", ...fields }) });
  return { card, id: componentsOf(card)[0].custom_id.split(":")[1] };
}

/** Sets a rhythm, and gives a function that makes its first beat due. */
async function setRhythm({ host, server }) {
  await host.use("host rhythm", { when: "Mondays at 18:00 UTC" });
  const db = new pg.Client(embeddedLogin(settings.TARPIT_DATA_DIR));
  await db.connect();
  const due = "update challenge_schedules set next_beat_at = now(), wake_at = now() where guild_id = $1";
  return () => db.query(due, [server.guild.id]).finally(() => db.end());
}

describe("a draft", () => {
  test("looks to a player, by every route, exactly like no draft at all", async () => {
    const course = openCourse(standIn);
    const { host, author } = course;
    const dm = openDm(standIn, author).author;
    await host.use("host season-start");
    await host.use("host rhythm", { when: "Mondays at 18:00 UTC" });
    const list = await author.use("challenge list");
    const commandsWith = (name) => standIn.interactions.commands.find((each) => each.name === name).options;
    const ACTIONS =
      `show details reveal try submit promote entries verdict debug board solutions fault form arrows
      close delete remove publish queue choose place open`.split(/\s+/);

    async function lookFor(id) {
      const seen = [];
      for (const { name, options } of commandsWith("challenge")) {
        if (!options?.some((option) => option.name === "challenge")) continue;
        const rest = name === "remove" ? { entry: 1 } : {};
        for (const challenge of [id, "Secret"])
          seen.push(await author.use(`challenge ${name}`, { challenge, ...rest }));
        seen.push({ content: await author.complete(`challenge ${name}`, "challenge", { challenge: "" }) });
      }
      for (const action of ACTIONS) seen.push(await author.forge(list, `challenge-${action}:${id}:1`));
      for (const command of [
        "challenge list",
        "challenge show",
        "challenge standings",
        "season show",
        "host queue",
      ])
        seen.push(await author.use(command));
      seen.push(
        await author.use("profile", { player: host }),
        await dm.ask(`./try ${id} aeav\n${fenced(SHORT)}`),
      );
      seen.push({ content: await author.complete("host schedule", "draft", { draft: "" }) });
      seen.push({
        content: await author.complete("challenge try", "language", { challenge: id, language: "" }),
      });
      return seen.map(({ content, rows, attachments }) => ({ content, rows, attachments }));
    }

    const before = await lookFor("bdbdbdbd");
    const { card, id } = await draftIn(course, { languages: ["aeav"] });
    await enter(host, card, SHORT, { button: "Try" });
    await host.use("host schedule", { draft: id });
    expect(await lookFor(id)).toEqual(before);
    expect(course.posted("Secret")).toEqual([]);
    expect((await openCourse(standIn).host.use("challenge show", { challenge: id })).content).toContain(
      "no such",
    );
  });

  test("is made in the form, then tried, edited, exported and opened by a host", async () => {
    const course = openCourse(standIn);
    const { host } = course;
    const fields = { title: "Secret", statement: "Double it.", examples: "2 => 4", tests: "3 => 6" };
    const card = await host.submit(await host.use("host draft", { deadline: "3d" }), fields);
    expect(card.content).toMatch(/The draft is saved.*Closes 3d after it opens/s);
    expect((await enter(host, card, "out 4", { button: "Try" })).content).toContain("Failed a hidden test");
    const verdict = await host.submit(await host.use("challenge submit", { challenge: "Secret" }), {
      language: ["aeav"],
      code: SHORT,
    });
    expect([verdict.content.split(" ").slice(0, 2), labelsOf(verdict)]).toEqual([
      ["✅", "**Passed.**"],
      ["Edit"],
    ]);

    const [choice] = await host.complete("challenge edit", "challenge", { challenge: "sec" });
    expect(choice.name).toContain("Secret · draft");
    expect((await host.use("challenge edit", { challenge: choice.name, deadline: "2d" })).content).toContain(
      "Changed: deadline.",
    );
    const form = await host.use("challenge edit", { challenge: choice.value });
    expect((await host.submit(form, { title: "Public" })).content).toMatch(
      /The draft is updated.*Closes 2d after/s,
    );
    const exported = await host.use("challenge export", { challenge: "Public" });
    expect(String(bytesOf(exported.attachments[0]))).toContain("deadline: 2d");
    expect((await host.use("challenge board", { challenge: "Public" })).content).toContain("still a draft");

    const question = await host.press(await host.press(card, "Schedule"), "Open now");
    expect(course.posted("Public")).toEqual([]);
    const { card: posted } = await course.cardFor(await host.press(question, "Open it"));
    expect(posted.content).toContain("Nobody has solved it yet");
    const closesInHours = (Number(/Closes <t:(\d+)/.exec(posted.content)[1]) - Date.now() / 1000) / 3600;
    expect(Math.round(closesInHours)).toBe(48);
  });

  test("moves in the queue by buttons, and opens at a time of its own", async () => {
    const course = openCourse(standIn);
    const { host } = course;
    const order = ({ content }) =>
      [...content.matchAll(/^(\S+) \*\*(\w+)\*\*/gm)].map(([, mark, title]) => mark + title);
    await draftIn(course, { title: "A" });
    await host.use("host schedule", { draft: "A" });
    let queue = await host.press(
      await host.press((await draftIn(course, { title: "B" })).card, "Schedule"),
      "Add to queue",
    );
    expect(order(queue)).toEqual(["`1.`A", "`2.`B"]);
    queue = await host.press(queue, "Earlier");
    expect(order(queue)).toEqual(["`1.`B", "`2.`A"]);
    expect(order(await host.press(queue, "Take out"))).toEqual(["`1.`A", "📝B"]);
    expect((await host.use("host schedule", { draft: "B", at: "Friday" })).content).toContain("ambiguous");
    expect(order(await host.use("host schedule", { draft: "B", at: "1s" }))).toEqual(["`1.`A", "📅B"]);
    await until(() => course.posted("⛳ B")[0]);
    expect(order(await host.use("host unschedule", { draft: "A" }))).toEqual(["📝A"]);
  });
});

describe("the role", () => {
  function openWithRole() {
    const course = openCourse(standIn);
    allowRolesAndThreads(standIn, course);
    const { guild } = course.server;
    const role = course.addRole("Golfers");
    const name = async (named = role, person = course.host) =>
      (await person.use("host announcements", { role: named })).content;
    return {
      course,
      guild,
      role,
      name,
      hasRole: (person) => guild.memberRoles.get(person.id)?.includes(role.id) === true,
    };
  }

  test("is pinged at an opening, is taken and dropped by buttons, and no text pings it or anyone", async () => {
    const { course, role, name, hasRole } = openWithRole();
    const { author, other, host } = course;
    await name();
    const hostsRole = course.server.guild.memberRoles.get(host.id)[0];
    const text = { title: `@everyone <@&${hostsRole}>`, statement: `<@&${role.id}> <@${other.id}> @here` };
    await host.use("challenge create", { file: asFile({ ...DOUBLE, ...text }) });
    const card = await until(() => course.posted("⛳")[0]);
    const call = await until(() => course.posted("📣")[0]);
    await enter(other, card, SHORT);
    await until(() => course.posted("First AEAV")[0]);
    await author.run("aeav", `out "<@&${role.id}>"`);
    const pinging = course.messages().filter((each) => each.author.isBot && each.pings.length > 0);
    expect(pinging.map(({ id, pings }) => [id, pings])).toEqual([[call.id, [role.id]]]);

    const answer = await author.press(call, "Notify me");
    expect([isPrivate(answer), hasRole(author)]).toEqual([true, true]);
    await author.press(answer, "Stop pinging me");
    expect(hasRole(author)).toBe(false);
    for (let count = 2; count < ROLE_CHANGES_PER_MINUTE; count++)
      await author.use("season notify", { on: count % 2 === 0 });
    expect((await author.use("season notify")).content).toContain("too often");
  });

  test("cannot be one that has powers, or that is not people's to take", async () => {
    const { course, guild, name } = openWithRole();
    const [vip, muted, judges] = ["VIP", "Muted", "Judges"].map((each) => course.addRole(each));
    const { ViewChannel, SendMessages } = PermissionFlagsBits;
    course.server.openChannel({
      roleOverwrites: [
        { id: vip.id, allow: String(ViewChannel), deny: "0" },
        { id: muted.id, allow: "0", deny: String(SendMessages) },
      ],
    });
    await course.host.use("challenge hosts", { role: judges });
    for (const [role, reason] of [
      [guild.roles.get(guild.id), "opt out of everyone"],
      [botRoleIn(course.server), "another app decides"],
      [guilds.addRole(guild, { manager: "boosts" }), "another app decides"],
      [course.addRole("Mods", ["KickMembers"]), "permissions that other members lack"],
      [vip, "may do in a channel"],
      [muted, "may do in a channel"],
      [judges, "makes its members hosts"],
    ])
      expect(await name(role)).toMatch(new RegExp(`Nothing was changed.*${reason}`));
    expect(await name(undefined, course.person("judge", { roles: [judges] }))).toContain(
      "Only people with Manage Server",
    );
    expect((await course.author.use("season notify")).content).toContain("no role for pings");
    expect(await name(course.addRole("Talkers", ["SendMessages"]))).toContain("is pinged");
  });

  test.each([
    [
      "has gained a power",
      ({ guild, role }) => guilds.changeRole(guild, role, { permissions: PermissionFlagsBits.Administrator }),
      "other members lack",
    ],
    [
      "has become the hosts'",
      ({ course, role }) => course.host.use("challenge hosts", { role }),
      "members hosts",
    ],
    ["is above the bot's", ({ guild, role }) => guilds.changeRole(guild, role, { position: 3 }), "above it"],
    ["is deleted", ({ guild, role }) => guilds.deleteRole(guild, role), "has been deleted"],
    [
      "cannot be managed",
      ({ guild, course }) =>
        guilds.changeRole(guild, botRoleIn(course.server), { permissions: INVITED_PERMISSIONS }),
      "Manage Roles",
    ],
  ])("is not handed out once it %s, and hosts can see why", async (_name, spoil, reason) => {
    const scene = openWithRole();
    const { course, guild, name } = scene;
    await name();
    await spoil(scene);
    expect((await course.author.use("season notify")).content).toContain(reason);
    expect((await course.host.use("host announcements")).content).toContain(reason);
    expect(
      standIn.requests.filter(({ method, path }) => method === "PUT" && path.includes(guild.id)),
    ).toEqual([]);
  });

  test.each([
    [
      "unmentionable",
      (guild, role) => guilds.changeRole(guild, role, { isMentionable: false }),
      "reach nobody",
    ],
    ["deleted", (guild, role) => guilds.deleteRole(guild, role), "has been deleted"],
  ])("that is %s stops no challenge, and the hosts are told", async (_name, spoil, alert) => {
    const { course, guild, role, name } = openWithRole();
    await name();
    spoil(guild, role);
    await course.create();
    const dm = openDm(standIn, course.host);
    expect((await until(() => dm.messages()[0])).content).toContain(alert);
  });
});

describe("a thread", () => {
  test("starts from the card, under a name that the server's filter has passed", async () => {
    const course = openCourse(standIn);
    allowRolesAndThreads(standIn, course);
    await course.host.use("host announcements", { threads: true });
    await course.host.use("settings invites", { hidden: true });
    const { card } = await course.create();
    expect(await until(() => standIn.chat.channels.get(card.id))).toMatchObject({
      name: "Double",
      parentId: course.channel.id,
    });
    await course.host.use("challenge create", { file: asFile({ ...DOUBLE, title: "discord.gg/abc" }) });
    const { threadName } = await until(() =>
      course.messages().find((each) => each.threadName && each.id !== card.id),
    );
    expect(threadName).toMatch(/^Challenge \w+$/);
  });

  test("that the bot may not start is not asked for, and the hosts hear of it in their channel", async () => {
    const course = openCourse(standIn);
    const office = course.server.openChannel();
    const answer = await course.host.use("host announcements", { threads: true, alerts: office.channel });
    expect(answer.content).toContain("Create Public Threads");
    await course.create();
    expect((await until(() => office.messages()[0])).content).toContain(
      "could not start a challenge's thread",
    );
    expect(course.requests().filter(({ path }) => path.endsWith("/threads"))).toEqual([]);
  });
});

describe("a beat", () => {
  test("waits while the bot may not post, and opens as soon as it may", async () => {
    const course = openCourse(standIn);
    await course.host.use("host schedule", { draft: (await draftIn(course)).id });
    const strike = await setRhythm(course);
    course.change(botLacks("SendMessages"));
    await course.host.use("host queue");
    await strike();
    const dm = openDm(standIn, course.host);
    expect((await until(() => dm.messages()[0])).content).toContain("I may not post");
    course.change({ botPermissions: INVITED_PERMISSIONS });
    await until(() => course.posted("⛳ Secret")[0]);
  });

  test.each([
    ["is deleted", (course) => standIn.chat.deleteChannel(course.channel)],
    ["is switched off", (_course, host, { channel }) => host.use("settings allow-channel", { channel })],
  ])("keeps its queue when its channel %s, and opens where the rhythm is set again", async (_name, spoil) => {
    const course = openCourse(standIn);
    const elsewhere = course.server.openChannel();
    const host = elsewhere.join(course.host);
    await host.use("host schedule", { draft: (await draftIn(course)).id });
    const strike = await setRhythm(course);
    await spoil(course, host, elsewhere);
    await strike();
    await until(() => openDm(standIn, host).messages()[0]);
    expect((await host.use("host queue")).content).toMatch(/did not open.*`1.` \*\*Secret/s);
    await host.use("host rhythm", { when: "Mondays at 18:00" });
    await until(() => elsewhere.messages().find(({ content }) => content.startsWith("## ⛳ Secret")));
  });

  test("tells the channel as little as it can when no host can be reached", async () => {
    const course = openCourse(standIn);
    const strike = await setRhythm(course);
    await course.host.use("host rhythm", { starters: false });
    const question = await course.host.use("forget");
    await course.host.press(question, labelsOf(question)[0]);
    await strike();
    const { content } = await until(() => course.posted("Hosts")[0]);
    expect(content).toBe("Hosts: the schedule needs you. `/host queue` says why.");
  });
});
