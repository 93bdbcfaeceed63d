import { type Client, Events } from "discord.js";
import type { ProcessShare } from "./discord/client.js";
import { Outbox } from "./discord/outbox.js";
import type { Readiness } from "./monitoring/probe.js";
import type { Resource } from "./resources.js";
import type { Services } from "./services.js";

/** The way out to Discord, and what is known about its health. */
export interface Transport extends Resource {
  readonly outbox: Outbox;
  /** This promise rejects if the bot can no longer reach Discord at all. */
  readonly failure: Promise<never>;
  readiness(): Readiness;
}

export function openTransport(client: Client, { log }: Services, _share: ProcessShare): Transport {
  client.on(Events.Error, (error) => log.error({ error }, "Discord client error"));
  const outbox = new Outbox(client.rest, log, () => client.application?.id ?? "");
  return { outbox, failure: new Promise(() => {}), readiness: () => ({}), close: async () => {} };
}
