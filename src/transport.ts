import type { Client } from "discord.js";
import { screenFor } from "./commands/servers/screen.js";
import { Outbox, type Surroundings } from "./discord/outbox.js";
import { Intake } from "./discord/pacing/intake.js";
import { Pacer, type PacerOptions, type Requester } from "./discord/pacing/pacer.js";
import { botLacks } from "./discord/permissions.js";
import { Standing } from "./discord/standing.js";
import type { Readiness } from "./monitoring/probe.js";
import type { Resource } from "./resources.js";
import type { Services } from "./services.js";

/** The way out to Discord, and what is known about its health. */
export interface Transport extends Resource {
  /** This outbox is for answers that are due at once. */
  readonly outbox: Outbox;
  /** Carries out a delivery, whose `attempt` is repeated after a wait for a rate limit. See `Pacer.deliver`. */
  deliver(attempt: (outbox: Outbox) => Promise<void>, onRequest: () => void): Promise<void>;
  /** This promise rejects if the bot can no longer reach Discord at all. */
  readonly failure: Promise<never>;
  readiness(): Readiness;
}

export function openTransport(client: Client, { db, log }: Services, login: PacerOptions): Transport {
  const standing = new Standing(client, login.token, log);
  const pacer = new Pacer(client, standing, login);
  const surroundings: Surroundings = {
    guildIdOf: (channelId) => pacer.guildIdOf(channelId),
    botLacks: (channelId, permission) => botLacks(client, channelId, permission),
    admitCommand: (channelId) => intake.admit(channelId),
    screen: screenFor(db),
  };
  const outboxOn = (requester: Requester): Outbox =>
    new Outbox(requester, log, () => client.application?.id ?? "", surroundings);
  const intake = new Intake(pacer, outboxOn(pacer.requester(true)), log, login.requestsPerSecond);
  return {
    outbox: outboxOn(pacer.requester()),
    deliver: (attempt, onRequest) => pacer.deliver((requester) => attempt(outboxOn(requester)), onRequest),
    failure: standing.failure,
    readiness: () => standing.readiness(),
    close: async () => pacer.close(),
  };
}
