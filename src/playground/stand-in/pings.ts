import type { AllowedMentions } from "./schemas.js";

/** What a person's message does, and a bot's when it leaves `allowed_mentions` out. */
export const PING_EVERYTHING: AllowedMentions = { parse: ["users", "roles", "everyone"], replied_user: true };

export function findPings(content: string, allowed: AllowedMentions, repliedUserId?: string): string[] {
  const mentioned = (pattern: RegExp, kind: "users" | "roles"): string[] =>
    [...content.matchAll(pattern)]
      .map(([, id = ""]) => id)
      .filter((id) => allowed.parse.includes(kind) || allowed[kind]?.includes(id));
  return [
    ...mentioned(/<@!?(\d+)>/g, "users"),
    ...mentioned(/<@&(\d+)>/g, "roles"),
    ...(allowed.parse.includes("everyone") && /@(everyone|here)/.test(content) ? ["everyone"] : []),
    ...(allowed.replied_user && repliedUserId !== undefined ? [repliedUserId] : []),
  ];
}
