// After a failover, or when a NAT forgets it, a connection stays open and carries nothing. A plain timeout cannot tell
// that from a long migration or a wait for a lock, so a quiet connection is dropped only if the server is not at work.
import type { Socket } from "node:net";
import pg from "pg";
import { codeOf } from "../errors.js";
import type { Log } from "../log.js";

/** An idle connection sends an empty statement this often, so that both of its ends find out if it is lost. */
const HEARTBEAT_MS = 5000;
/** A connection that has waited this long for an answer is examined. */
const QUIET_MS = 3000;
/** This is how long the server waits for a heartbeat before it ends a session and frees that session's locks. */
const SERVER_PATIENCE_MS = 3 * HEARTBEAT_MS;
const TOO_MANY_CONNECTIONS = "53300";

/** PostgreSQL 13 does not have the second setting. */
const EXPECT_HEARTBEATS = `
  select set_config(name, '${SERVER_PATIENCE_MS}', false)
  from unnest(array['idle_in_transaction_session_timeout', 'idle_session_timeout']) as name
  where current_setting(name, true) is not null`;

/** A pooler hides which process serves a connection, so behind one any long statement of this user counts. */
const FIND_WORK = `
  select from pg_stat_activity
  where state not like 'idle%' and wait_event_type is distinct from 'Client' and usename = session_user
    and datname = current_database() and coalesce(pid = $1, query_start < now() - interval '${QUIET_MS / 2} ms')`;

/** Two fields of a client that pg's types leave out. */
type Client = pg.Client & { readonly processID?: number; readonly readyForQuery?: boolean };

/**
 * Ends a new connection if it ever goes silent, which fails its query and makes its pool open another. Returns whether
 * the connection leads straight to PostgreSQL, and not to a pooler.
 */
export async function watchForSilence(client: Client, config: pg.ClientConfig, log: Log): Promise<boolean> {
  const socket = client.connection.stream as Socket;
  let serverPid: number | undefined;

  async function examine(): Promise<void> {
    const { bytesRead } = socket;
    // A paused socket belongs to a backup that is waiting for its file.
    const isAlive = socket.isPaused() || (await isServerAtWork(config, serverPid));
    if (socket.destroyed || socket.bytesRead !== bytesRead) return;
    if (isAlive) return void socket.setTimeout(QUIET_MS);
    log.warn("a database connection went silent, so it is replaced");
    socket.destroy(new Error("The database stopped answering."));
  }

  socket.setTimeout(QUIET_MS).on("timeout", () => {
    if (socket.writableEnded) socket.destroy();
    else if (!client.readyForQuery) void examine();
  });
  // An empty statement is allowed even in a transaction that has failed.
  const heartbeat = setTimeout(
    () => client.readyForQuery && client.query("").catch(() => {}),
    HEARTBEAT_MS,
  ).unref();
  client.on("drain", () => heartbeat.refresh()).on("end", () => clearTimeout(heartbeat));

  // A pooler makes up the process id that it greets its client with.
  if ((await serverPidOf(client)) !== client.processID) return false;
  serverPid = client.processID;
  await client.query(EXPECT_HEARTBEATS);
  return true;
}

export async function serverPidOf(client: pg.ClientBase): Promise<number | undefined> {
  return (await client.query<{ pid: number }>("select pg_backend_pid() as pid")).rows[0]?.pid;
}

/** Asks on a new connection. */
async function isServerAtWork(config: pg.ClientConfig, serverPid: number | undefined): Promise<boolean> {
  let client: pg.Client | undefined;
  try {
    client = new pg.Client({ ...config, query_timeout: QUIET_MS }).on("error", () => {});
    await client.connect();
    return (await client.query(FIND_WORK, [serverPid])).rowCount !== 0;
  } catch (error) {
    return codeOf(error) === TOO_MANY_CONNECTIONS;
  } finally {
    void client?.end();
  }
}
