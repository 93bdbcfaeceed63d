import { connectOrExplain, createPool } from "../db/connect.js";
import { Lock, tryLock } from "../db/locks.js";
import { codeOf, messageOf, UserError, unusableDataDir } from "../errors.js";
import type { Log } from "../log.js";
import type { Resources } from "../resources.js";
import type { Settings } from "../settings/settings.js";
import { keepHistory } from "./history.js";
import { pageRoutes } from "./page-routes.js";
import { CHANNEL_ID } from "./scene.js";
import { StandIn } from "./stand-in/stand-in.js";

/** A fixed port lets an open page reconnect after a restart. If it is taken, any free one will do. */
const PREFERRED_PORT = 7274;

export interface Playground {
  readonly url: string;
  /** These settings point an ordinary bot at the playground. */
  readonly login: Pick<Settings, "discordToken" | "discordApiUrl">;
}

export async function startPlayground(
  databaseUrl: string,
  settings: Settings,
  log: Log,
  resources: Resources,
): Promise<Playground> {
  await claimDatabase(databaseUrl, log, resources);
  const standIn = resources.add(
    new StandIn({ allowsMessageContent: settings.playgroundAllowsMessageContent }),
  );
  try {
    keepHistory(standIn.chat, settings.dataDir, log);
  } catch (error) {
    throw unusableDataDir(error);
  }
  standIn.app.route("/", pageRoutes(standIn, CHANNEL_ID));
  await standIn.listen(settings.playgroundPort ?? PREFERRED_PORT).catch((error: unknown) => {
    if (settings.playgroundPort === undefined && codeOf(error) === "EADDRINUSE") return standIn.listen(0);
    throw new UserError(
      `The playground cannot listen (${messageOf(error)}), so change TARPIT_PLAYGROUND_PORT.`,
    );
  });
  return { url: standIn.url, login: { discordToken: standIn.token, discordApiUrl: standIn.apiUrl } };
}

async function claimDatabase(databaseUrl: string, log: Log, resources: Resources): Promise<void> {
  const pool = createPool(databaseUrl, log);
  const client = await connectOrExplain(pool);
  resources.add({
    close: () => {
      client.release();
      return pool.end();
    },
  });
  if (await tryLock(client, Lock.Playground, "exclusive")) return;
  throw new UserError(
    "Another playground is using this database, so stop it or set TARPIT_DATA_DIR to another folder.",
  );
}
