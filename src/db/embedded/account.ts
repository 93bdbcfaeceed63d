import { spawnSync } from "node:child_process";
import { lchownSync, openSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../../errors.js";

const NOBODY = 65534;
/** A child process finds the folder at descriptor 3, the first after the three standard ones. */
const INHERITED_FOLDER = "/proc/self/fd/3";

/** An account is the user that PostgreSQL runs as, with that user's way into the folder of the cluster. */
export interface Account {
  readonly ids: { readonly uid: number; readonly gid: number } | undefined;
  readonly folderPath: string;
  readonly inheritedFds: readonly number[];
}

/**
 * PostgreSQL refuses to run as root, and any other user may be unable to enter root's folders.
 * So root hands the folder over as an open descriptor, and the folders above it stay private.
 */
export function accountFor(folder: string): Account {
  if (process.getuid?.() !== 0) return { ids: undefined, folderPath: folder, inheritedFds: [] };
  if (process.platform !== "linux") {
    throw new UserError(
      "On this system the embedded database cannot start as root, so run Tarpit as another user.",
    );
  }
  if (statSync(folder).uid === 0) {
    const [uid, gid] = [postgresId("-u"), postgresId("-g")];
    const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) =>
      join(folder, name),
    );
    for (const path of [...paths, folder]) lchownSync(path, uid, gid);
  }
  const { uid, gid } = statSync(folder);
  return { ids: { uid, gid }, folderPath: INHERITED_FOLDER, inheritedFds: [openSync(folder, "r")] };
}

function postgresId(flag: string): number {
  return Number(spawnSync("id", [flag, "postgres"], { encoding: "utf8" }).stdout) || NOBODY;
}
