// Helpers for testing the bot against the stand-in. What a person can do is in person.ts, and the shapes of
// messages and modals are in src/playground/stand-in/model.ts. On the stand-in itself:
//
//   standIn.requests                      the bot's requests: { method, path, body, fileNames, status, code, atMs }
//   standIn.faultFor = (method, path) =>  "server_error" or "rate_limited"; "answer_lost" or "rate_limited_late",
//                                         which take effect first; or a promise, which holds the request back
//   standIn.nextMessage(channelId, test)  the bot's next post or edit there, by event
//   standIn.gateway.dropSockets()         the bot resumes and gets what it missed, unless { canResume: false }
//   standIn.gateway.connectedShards       such as [0, 1]
//   standIn.chat.files.wasDownloaded(f)   whether anyone fetched a file
import { PermissionFlagsBits } from "discord-api-types/v10";
import { expect } from "vitest";
import { INVITED_PERMISSIONS } from "../../src/playground/stand-in/channel.js";
import { createFile } from "../../src/playground/stand-in/files.js";
import { nextId } from "../../src/playground/stand-in/ids.js";
import { StandIn } from "../../src/playground/stand-in/stand-in.js";
import { atEndOfFile } from "./cleanup.js";
import { openApiChecker } from "./openapi.js";
import { componentsOf, personIn } from "./person.js";
import { dataFolder, scratchFolder } from "./scratch.js";
import { until } from "./wait.js";

export { componentsOf, fenced, fieldsOf } from "./person.js";

/** Reading Discord's OpenAPI file is slow, so each process does it once. */
let findProblem: ReturnType<typeof openApiChecker> | undefined;

function checkAgainstOpenApi(requests) {
  if (requests.length === 0) return;
  findProblem ??= openApiChecker(process.env.DISCORD_OPENAPI);
  const problems = requests.map(findProblem).filter(Boolean);
  expect([...new Set(problems)], "requests that do not match Discord's OpenAPI file").toEqual([]);
}

/**
 * Takes `StandInOptions`: allowsMessageContent, responseDeadlineMs, shardCount, hasRouteLimits, hasGlobalLimit.
 * If DISCORD_OPENAPI names a file, a request that does not match it fails the test file, unless `expectsBadRequests`.
 */
export async function startStandIn({ expectsBadRequests = false, ...options } = {}) {
  const isChecked = Boolean(process.env.DISCORD_OPENAPI) && !expectsBadRequests;
  const checkedRequests = [];
  const onRequest = (request) => {
    if (isChecked) checkedRequests.push(request);
    options.onRequest?.(request);
  };
  const standIn = new StandIn({ ...options, onRequest });
  await standIn.listen(0);
  atEndOfFile(async () => {
    await standIn.close();
    checkAgainstOpenApi(checkedRequests);
  });
  return standIn;
}

/** Returns the settings for a new installation that logs in to a stand-in. */
export function settingsFor(standIn, extra = {}) {
  return {
    DISCORD_TOKEN: standIn.token,
    DISCORD_API_URL: standIn.apiUrl,
    TARPIT_DATA_DIR: extra.TARPIT_DATA_DIR ?? (extra.DATABASE_URL ? scratchFolder() : dataFolder()),
    ...extra,
  };
}

/** Returns the text in a message's first code block. */
export const outputOf = ({ content }) => /^```\n(.*?)\n```/s.exec(content)?.[1];

/** Lists the labels of a message's buttons. */
export const labelsOf = (message) => componentsOf(message).flatMap(({ label }) => label ?? []);

/** `file("a.lain", textOrBytes)`, to attach to a message, an option or a modal. */
export const file = createFile;

export const bytesOf = ({ base64 }) => Buffer.from(base64, "base64");

const bitsOf = (names) => names.reduce((all, name) => all | PermissionFlagsBits[name], 0n);

/** Channel fields: `openChannel(standIn, botLacks("AttachFiles", "EmbedLinks"))`. */
export const botLacks = (...names) => ({ botPermissions: INVITED_PERMISSIONS & ~bitsOf(names) });

/**
 * Opens a new channel, with people to talk in it. It is in the first server, unless `fields` has a `guildId`, or the
 * `type` DM (with the bot) or GroupDM (without it). Other fields: `type` PublicThread or PrivateThread,
 * `parentId`, `threadState`, `hasBotJoined`, `botPermissions`, and `blockedWords` for AutoMod.
 */
export function openChannel(standIn, fields = {}) {
  return placeOf(standIn, standIn.chat.addChannel(fields));
}

/** Opens a person's DM with the bot, in which they are the `author`. */
export function openDm(standIn, person) {
  const place = placeOf(standIn, standIn.chat.dmWith(person.user));
  place.author = place.join(person);
  return place;
}

/**
 * Opens another server. With `botState: "absent"` the bot is there only as a user-installed app, and
 * `everyonePermissions` without UseExternalApps then forces its answers to be private. `shard` is `[id, count]`.
 */
export function openServer(standIn, { shard, ...fields } = {}) {
  const { guilds } = standIn.chat;
  const guild = guilds.add({ id: shard && idOnShard(...shard, guilds.all.size), ...fields });
  return {
    guild,
    openChannel: (channelFields) => openChannel(standIn, { guildId: guild.id, ...channelFields }),
    /** "absent" removes the bot, "unavailable" is an outage, and "member" brings it back. */
    setBotState: (botState) => guilds.setBotState(guild, botState),
  };
}

function idOnShard(id, count, serial) {
  const someTimeMs = 2 ** 37;
  return String(BigInt((Math.floor(someTimeMs / count) + serial) * count + id) << 22n);
}

function placeOf(standIn, channel) {
  const { chat, interactions } = standIn;
  const guild = chat.guildOf(channel);
  const messages = () => chat.messagesIn(channel.id);
  const answersTo = ({ id }) =>
    messages().filter(({ author, replyToId }) => author.isBot && replyToId === id);
  const answerTo = (message, index = 0) => until(() => answersTo(message)[index]);
  const current = ({ id }) => chat.messages.get(id);
  const addRole = (name, permissions = []) =>
    chat.guilds.addRole(guild, { name, permissions: bitsOf(permissions) });

  function join({ user }, { permissions, roles = [] } = {}) {
    const all = permissions === undefined ? roles : [...roles, addRole(user.name, permissions)];
    if (all.length > 0)
      guild.memberRoles.set(
        user.id,
        all.map(({ id }) => id),
      );
    return personIn(standIn, channel, chat.addUser(user), answerTo);
  }
  const person = (name, membership) => join({ user: { id: nextId(), name, isBot: false } }, membership);
  let host: unknown;

  return {
    channel,
    /** Lists every message, ephemeral ones too. */
    messages,
    answersTo,
    answerTo,
    /** Returns a message as it is now, or `undefined` once it is deleted. */
    current,
    /** Waits until a message passes `test`, and returns it. */
    when: (message, test) => until(() => current(message) && test(current(message)) && current(message)),
    author: person("author"),
    other: person("other"),
    /** The host has Manage Server and Manage Messages. */
    get host() {
      host ??= person("host", { permissions: ["ManageGuild", "ManageMessages"] });
      return host;
    },
    /** `person("name", { permissions: ["ManageMessages"], roles: [addRole("judges")] }?)` */
    person,
    /** Brings a person here from another channel or server. It takes the same second argument. */
    join,
    addRole,
    /** Changes `threadState` ("open", "archived", "locked"), `botPermissions` or `blockedWords`, and tells the bot. */
    change: (changes) => chat.changeChannel(channel, changes),
    /** Adds the bot to this thread, or removes it. */
    setBotJoined: (hasJoined) => chat.setBotJoined(channel, hasJoined),
    /** Posts through a new webhook, as a proxy bot does with a person's message. */
    webhookSays: (content, files, { isOwnedByApp = true } = {}) =>
      chat.sayByWebhook(
        { id: nextId(), name: "a character", isBot: true },
        channel.id,
        content,
        files,
        isOwnedByApp ? nextId() : undefined,
      ),
    /** Adds a link preview: an update with no new text. */
    unfurl: (message) => chat.decorate(message, { embeds: [{ title: "A link preview" }] }),
    /** Expires the token of every interaction here so far, as fifteen minutes would. */
    expireTokens: () => interactions.expireTokens(channel.id),
    /** Lists the bot's requests to this channel's own routes. */
    requests: () => standIn.requests.filter(({ path }) => path.includes(`/channels/${channel.id}`)),
  };
}

/** Asks for two numbers, and prints their difference. */
export const SUBTRACTION = 'out "a?" a = _input_ out "b?" b = _input_ out a - b';
