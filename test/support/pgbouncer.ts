import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import getPort from "get-port";
import { atEndOfFile } from "./cleanup.js";
import { PGBOUNCER } from "./optional-tools.js";
import { scratchFolder } from "./scratch.js";
import { until } from "./wait.js";

const NOBODY = 65534;

/** Starts a real PgBouncer in front of one database, and returns the URL that leads through it. */
export async function startPgBouncer(databaseUrl, settings) {
  const url = new URL(databaseUrl);
  const [folder, port] = [scratchFolder(), await getPort({ host: "127.0.0.1" })];
  const file = join(folder, "pgbouncer.ini");
  const all = {
    listen_addr: "127.0.0.1",
    listen_port: port,
    unix_socket_dir: "",
    auth_type: "any",
    ...settings,
  };
  const lines = [
    "[databases]",
    `${url.pathname.slice(1)} = host=${url.hostname} port=${url.port} user=${url.username} password=${url.password}`,
    "[pgbouncer]",
    ...Object.entries(all).map(([name, value]) => `${name} = ${value}`),
  ];
  writeFileSync(file, `${lines.join("\n")}\n`);
  // PgBouncer refuses to run as root.
  chmodSync(folder, 0o755);
  const account = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  const server = spawn(PGBOUNCER, [file], { ...account, cwd: "/" });
  const exited = once(server, "exit");
  atEndOfFile(() => server.kill("SIGKILL") && exited);
  let log = "";
  server.stderr.on("data", (text) => {
    log += text;
  });
  await until(() => log.includes("process up"));
  url.port = String(port);
  return url.href;
}
