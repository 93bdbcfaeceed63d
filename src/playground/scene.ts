// The playground's people and places have fixed ids, so that stored rows still refer to them after a restart.
import { ChannelType, PermissionFlagsBits } from "discord-api-types/v10";
import type { Person, Place } from "./protocol.js";
import { type Channel, INVITED_PERMISSIONS } from "./stand-in/channel.js";
import type { Chat } from "./stand-in/chat.js";
import { BOT, BOT_ROLE_ID, GUILD_ID } from "./stand-in/ids.js";

export const CHANNEL_ID = "1100000000000000004";
const THREAD_ID = "1100000000000000005";
const OTHER_GUILD_ID = "1100000000000000006";
const OTHER_CHANNEL_ID = "1100000000000000007";
/** The id of a person's DM is the person's id plus this offset. */
const DM_ID_OFFSET = 10n;

const HOSTS = {
  id: "1100000000000000030",
  name: "Hosts",
  permissions: PermissionFlagsBits.ManageGuild | PermissionFlagsBits.ManageMessages,
};
const PLAYERS = { id: "1100000000000000031", name: "Players" };
/** Nobody has this role at first, so that a host can name it as the one to ping. */
const GOLFERS = { id: "1100000000000000032", name: "Golfers" };

export const HOST: Person = {
  id: "1100000000000000010",
  name: "Host",
  isBot: false,
  isModerator: true,
  about: "Manages the server",
};
export const PEOPLE: readonly Person[] = [
  HOST,
  { id: "1100000000000000011", name: "Player 1", isBot: false, isModerator: false, about: "A member" },
  { id: "1100000000000000012", name: "Player 2", isBot: false, isModerator: false, about: "A member" },
];

type About = Pick<Place, "kind" | "topic" | "welcome">;

function describePlace(chat: Chat, channel: Channel, about: About): Place {
  const guild = chat.guildOf(channel);
  return {
    ...about,
    id: channel.id,
    name: channel.name,
    section: guild?.name ?? "Direct messages",
    ownerId: channel.recipient?.id,
    roles: [...(guild?.roles.values() ?? [])].map(({ id, name }) => ({ id, name })),
  };
}

/** Lists the scene's places, with the threads that the bot has started after the scene's own thread. */
export function listPlaces(chat: Chat, scene: readonly Place[]): Place[] {
  const about = {
    kind: "thread",
    topic: `A thread that ${BOT.name} started`,
    welcome: "Talk about the challenge here.",
  } as const;
  const started = [...chat.channels.values()].filter(
    ({ id }) => chat.messages.get(id)?.threadName !== undefined,
  );
  return scene.flatMap((place) =>
    place.id === THREAD_ID ? [place, ...started.map((thread) => describePlace(chat, thread, about))] : place,
  );
}

/** Lists the people with the roles that they have now. */
export function listPeople(chat: Chat): Person[] {
  const { memberRoles } = chat.guilds.get(GUILD_ID);
  return PEOPLE.map((person) => {
    const roleIds = memberRoles.get(person.id) ?? [];
    return {
      ...person,
      roleIds,
      about: `${person.about}${roleIds.includes(GOLFERS.id) ? ` · ${GOLFERS.name}` : ""}`,
    };
  });
}

/** Adds the people and places to the stand-in, and describes the places for the page. */
export function setScene(chat: Chat, channelId: string): Place[] {
  const home = chat.guilds.get(GUILD_ID);
  const other = chat.guilds.add({ id: OTHER_GUILD_ID, name: "Another server", botState: "absent" });
  for (const role of [HOSTS, PLAYERS, GOLFERS]) chat.guilds.addRole(home, role);
  const botRole = home.roles.get(BOT_ROLE_ID);
  if (botRole)
    chat.guilds.changeRole(home, botRole, {
      permissions: botRole.permissions | PermissionFlagsBits.ManageRoles,
    });
  for (const { id, name, isBot, isModerator } of PEOPLE) {
    chat.addUser({ id, name, isBot });
    if (!home.memberRoles.has(id)) home.memberRoles.set(id, [isModerator ? HOSTS.id : PLAYERS.id]);
  }

  const add = (fields: Partial<Channel>, about: About): Place =>
    describePlace(chat, chat.channels.get(fields.id ?? "") ?? chat.addChannel(fields), about);

  return [
    add(
      {
        id: channelId,
        name: "playground",
        botPermissions: INVITED_PERMISSIONS | PermissionFlagsBits.CreatePublicThreads,
      },
      {
        kind: "channel",
        topic: "The real bot, on a stand-in for Discord on this machine",
        welcome:
          "Pick an example and press Enter. If the program asks for input, reply to it. Type `/` to see the commands, such as `/challenge starter`.",
      },
    ),
    add(
      { id: THREAD_ID, name: "a thread", type: ChannelType.PublicThread, parentId: channelId },
      {
        kind: "thread",
        topic: "A thread in #playground",
        welcome: "The bot works here as it does in the channel.",
      },
    ),
    add(
      { id: OTHER_CHANNEL_ID, name: "elsewhere", guildId: other.id },
      {
        kind: "channel",
        topic: `${BOT.name} is not in this server, but is installed on your account`,
        welcome:
          "The bot cannot read messages here. Type `/` for its commands, or choose **Apps** on a message that has code.",
      },
    ),
    ...PEOPLE.map(({ id }) =>
      add(
        {
          id: String(BigInt(id) + DM_ID_OFFSET),
          name: BOT.name,
          type: ChannelType.DM,
          recipient: chat.user(id),
        },
        {
          kind: "dm",
          topic: "Only you and the bot",
          welcome: "Each person has a DM of their own with the bot.",
        },
      ),
    ),
  ];
}
