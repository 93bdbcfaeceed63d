// A pid file proves little. After a crash its id may belong to any program, and in a copy of a running data folder it
// names the server of the original.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import { codeOf } from "../../errors.js";

const HAS_PROC = process.platform === "linux" && existsSync("/proc/self/cwd");

/** What a pid file says about the server that wrote it. */
interface Claim {
  readonly pid: number;
  readonly port: number;
  readonly dir: string;
}

/** Says whether the claimed process is the server of the cluster in `dir`. */
export function isServerOf(dir: string, claim: Claim): boolean {
  const command = commandOf(claim.pid);
  if (!isAlive(claim.pid) || (command !== undefined && !command.includes("postgres -D "))) return false;
  const workingDir = HAS_PROC ? workingDirOf(claim.pid, dir) : undefined;
  if (workingDir !== undefined) return workingDir === identityOf(dir);
  // The claimed folder is gone if it was moved while the server ran, and then the server is still this folder's.
  const isCopy = existsSync(claim.dir) && identityOf(claim.dir) !== identityOf(dir);
  return !isCopy && (command?.includes(` -p ${claim.port} `) ?? true);
}

/** The result is empty if there is no such process, and undefined if the system cannot say. */
function commandOf(pid: number): string | undefined {
  if (HAS_PROC) {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, "utf8").replaceAll("\0", " ");
    } catch {
      return "";
    }
  }
  const { error, stdout, stderr } = spawnSync("ps", ["-ww", "-o", "args=", "-p", String(pid)], {
    encoding: "utf8",
  });
  return error === undefined && stderr === "" ? stdout : undefined;
}

/** A server's working folder is its cluster, even if that has been moved or is reached by another path. */
function workingDirOf(pid: number, clusterDir: string): string | undefined {
  const link = `/proc/${pid}/cwd`;
  try {
    return identityOf(link);
  } catch (error) {
    if (codeOf(error) !== "EACCES" || process.getuid?.() !== 0) return undefined;
    // In a container, root may not look into another user's process. The cluster's owner may look into its own.
    const { uid, gid } = statSync(clusterDir);
    const { stdout } = spawnSync("stat", ["-Lc", "%d:%i", link], { uid, gid, cwd: "/", encoding: "utf8" });
    return stdout?.trim() || undefined;
  }
}

function identityOf(path: string): string {
  const { dev, ino } = statSync(path, { bigint: true });
  return `${dev}:${ino}`;
}

/** A process of another user does not count, since that user could not run a server on this cluster. */
function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
