import { markdown } from "../../discord/markdown.js";
import { describeBytes, quote } from "../../interpreters/kit/text.js";
import {
  MAX_MEMBER_LANGUAGES,
  MAX_MEMBER_VERSION_BYTES,
  MAX_SERVER_LANGUAGES,
  MAX_SERVER_VERSION_BYTES,
} from "../../languages/limits.js";
import type { LackOfBytes, LackOfPlace } from "../../languages/room.js";
import { type PlainAnswer, say } from "../answer.js";

const OLD_VERSIONS = markdown`An old version counts while a challenge, an entry, a saved program or an unfinished run uses it.`;

export const NO_PLACE: Readonly<Record<LackOfPlace, PlainAnswer>> = {
  server_has_most: say`This server has ${MAX_SERVER_LANGUAGES} languages of its own, which is the limit. \`/language remove\` makes room.`,
  member_has_most: say`You have ${MAX_MEMBER_LANGUAGES} languages here, which is the limit for anyone but a host. \`/language remove\` makes room.`,
};

export const NO_BYTES: Readonly<Record<LackOfBytes, PlainAnswer>> = {
  member_full: say`That would take your interpreters here past ${describeBytes(MAX_MEMBER_VERSION_BYTES)}, which is the limit for anyone but a host. ${OLD_VERSIONS} \`/language remove\` and \`/saved remove\` make room.`,
  server_full: say`That would take this server's interpreters past the ${describeBytes(MAX_SERVER_VERSION_BYTES)} that it may keep. ${OLD_VERSIONS} \`/language remove\`, \`/saved remove\` and \`/challenge delete\` make room.`,
  server_over_budget: say`I am short of room, and this server is among those that keep the most. \`/language remove\` and \`/challenge delete\` make room.`,
};

export function nameTaken(name: string): PlainAnswer {
  return say`This server already has a language called ${quote(name)}. Its author can change it with \`/language update\`.`;
}
