import type { User } from "./model.js";

const DISCORD_EPOCH_MS = 1_420_070_400_000n;
const TIMESTAMP_SHIFT = 22n;
/** A clock that is only being corrected goes back less than this. */
const MAX_LEAD_MS = 60_000n;

// These ids are fixed, so that stored runs still find their channel after a restart.
export const BOT: User = { id: "1100000000000000001", name: "Tarpit", isBot: true };
export const BOT_ROLE_ID = "1100000000000000002";
export const GUILD_ID = "1100000000000000003";

let lastId = 0n;

/** Makes an id as Discord does: later ids are larger, and each holds the time at which it was made. */
export function nextId(): string {
  const now = (BigInt(Date.now()) - DISCORD_EPOCH_MS) << TIMESTAMP_SHIFT;
  // Ids follow a clock that was set back, as a test's moved clock is at its end.
  const isSameMoment = now <= lastId && lastId - now < MAX_LEAD_MS << TIMESTAMP_SHIFT;
  lastId = isSameMoment ? lastId + 1n : now;
  return String(lastId);
}
