import type { User } from "../stand-in/model.js";

const BOT_COLOUR = "#b4530a";
const COLOURS = ["#248046", "#5865f2", "#a83e8f"];

/** Avatars are drawn here, because the message components would fetch theirs from Discord's servers. */
export function avatarOf({ id, name, isBot }: User): string {
  const colour = isBot ? BOT_COLOUR : COLOURS[Number(id.at(-1)) % COLOURS.length];
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 40">
    <rect width="40" height="40" fill="${colour}"/>
    <text x="20" y="26.5" fill="#fff" font-family="sans-serif" font-size="18" text-anchor="middle">${name.match(/\b\w/g)?.join("") ?? ""}</text>
  </svg>`;
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}
