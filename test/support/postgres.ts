import { randomUUID } from "node:crypto";
import { once } from "node:events";
import getPort from "get-port";
import pg from "pg";
import { Cluster } from "../../src/db/embedded/cluster.js";
import { startServer } from "../../src/db/embedded/server.js";
import { atEndOfFile } from "./cleanup.js";
import { dataFolder } from "./scratch.js";
import { until } from "./wait.js";

/** Runs one query on a connection of its own, and returns the rows. */
export async function query(url, text, values) {
  const client = new pg.Client(url).on("error", () => {});
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** Starts an external PostgreSQL. Unlike the embedded one, this server stays down until it is started again. */
export async function startPostgres() {
  const cluster = new Cluster(dataFolder());
  const port = await getPort({ host: "127.0.0.1" });
  const url = cluster.url(port);
  let child: Awaited<ReturnType<typeof startServer>> | undefined;
  const isAlive = () => child !== undefined && child.exitCode === null && child.signalCode === null;
  const server = {
    url,
    dir: cluster.dir,
    /** After kill -9, a start fails until the last of the old processes has noticed. */
    start: () =>
      until(async () => {
        if (!isAlive()) child = await startServer(cluster, port);
        return cluster.runningServer()?.isReady && query(url, "select").catch(() => false);
      }),
    /** SIGINT is a clean shutdown, and SIGKILL a crash. */
    async stop(signal = "SIGINT") {
      if (!isAlive()) return;
      child.kill(signal);
      await once(child, "exit");
    },
    /** Returns the URL of an empty database, whose user owns it and is no superuser. */
    async newDatabase() {
      const name = `d${randomUUID().replaceAll("-", "")}`;
      await query(url, `create role ${name} login password 'password'`);
      await query(url, `create database ${name} owner ${name}`);
      return `postgres://${name}:password@127.0.0.1:${port}/${name}`;
    },
  };
  atEndOfFile(() => server.stop());
  await server.start();
  return server;
}
