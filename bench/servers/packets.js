// A middling server and its chat, with the fields that Discord sends. The stand-in's own servers are much barer.
import { BOT, nextId } from "../../dist/internal/playground/stand-in/ids.js";

export const SHAPE = {
  categories: 3,
  textChannels: 14,
  voiceChannels: 3,
  roles: 15,
  emojis: 20,
  talkers: 20,
};

const TIME = "2024-05-04T18:00:00.000000+00:00";
const [TEXT, VOICE, CATEGORY] = [0, 2, 4];

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
/** Each text differs from all others, so that the engine cannot share one string among them. */
const words = (length) => `${nextId()} `.padEnd(length, "lorem ipsum ");

const user = (id) => ({
  id,
  username: words(20),
  global_name: words(20),
  avatar: words(32),
  discriminator: "0",
});
const membership = (roles) => ({ roles, joined_at: TIME, nick: null, deaf: false, mute: false, flags: 0 });

function role(id, position) {
  const colors = { primary_color: 0x3498db, secondary_color: null, tertiary_color: null };
  const switches = { hoist: false, managed: false, mentionable: false, flags: 0 };
  return { id, name: words(20), permissions: "1071698660929", position, colors, icon: null, ...switches };
}

export function server() {
  const id = nextId();
  const roles = times(SHAPE.roles, (index) => role(index === 0 ? id : nextId(), index));
  const overwrites = roles.slice(0, 2).map((each) => ({ id: each.id, type: 0, allow: "1024", deny: "2048" }));
  const channel = (type, fields) => (position) => ({
    id: nextId(),
    type,
    name: words(20),
    position,
    flags: 0,
    permission_overwrites: position % 2 === 0 ? overwrites : [],
    ...fields?.(),
  });
  const categories = times(SHAPE.categories, channel(CATEGORY));
  const chat = () => ({ parent_id: categories[0].id, last_message_id: nextId(), rate_limit_per_user: 0 });
  const text = times(
    SHAPE.textChannels,
    channel(TEXT, () => ({ ...chat(), topic: words(80) })),
  );
  const voice = times(
    SHAPE.voiceChannels,
    channel(VOICE, () => ({ ...chat(), bitrate: 64_000, user_limit: 0 })),
  );
  const data = {
    id,
    name: words(24),
    icon: words(32),
    owner_id: nextId(),
    unavailable: false,
    joined_at: TIME,
    member_count: 200,
    features: ["COMMUNITY", "NEWS"],
    preferred_locale: "en-US",
    system_channel_flags: 0,
    roles,
    channels: [...categories, ...text, ...voice],
    threads: [],
    members: [{ user: { ...user(BOT.id), bot: true }, ...membership([roles[1].id]) }],
    emojis: times(SHAPE.emojis, () => ({
      id: nextId(),
      name: words(20),
      roles: [],
      animated: false,
      available: true,
    })),
    stickers: [],
  };
  const place = { id, channelIds: text.map((each) => each.id), talkerIds: times(SHAPE.talkers, nextId) };
  return { data, place };
}

export function chatLine({ id, channelIds, talkerIds }, channelIndex, talkerIndex) {
  return {
    id: nextId(),
    type: 0,
    guild_id: id,
    channel_id: channelIds[channelIndex],
    channel_type: TEXT,
    author: user(talkerIds[talkerIndex % talkerIds.length]),
    member: membership([]),
    content: words(80),
    timestamp: TIME,
    edited_timestamp: null,
    ...{ mentions: [], mention_roles: [], attachments: [], embeds: [], components: [] },
    ...{ mention_everyone: false, pinned: false, tts: false, flags: 0 },
  };
}
