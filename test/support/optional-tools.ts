import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

function find(...names) {
  // Debian puts servers in /usr/sbin, which is not on an ordinary user's path.
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export const REDIS_SERVER = find("redis-server");
export const PGBOUNCER = find("pgbouncer");
export const OPENSSL = find("openssl");
/** Debian's clang builds for WASI once `lld` and `wasi-libc` are installed beside it. */
export const WASI_CLANG =
  find("wasm-ld") && existsSync("/usr/lib/wasm32-wasi/libc.a") ? find("clang") : undefined;
export const CHROMIUM = process.env.CHROMIUM_PATH ?? find("chromium", "chromium-browser", "google-chrome");
