import { join } from "node:path";

/** Lists programs that Tarpit and a peer both run to the end. `folder` holds the peers, each built in its own clone. */
export function peerPrograms(folder) {
  const peer = (path) => join(folder, path);
  const row = (languageId, path, command, input = "") => ({
    languageId,
    name: path.split("/").at(-1),
    path,
    command: [...command, path],
    input,
  });
  return [row("befunge93", peer("Befunge-93/eg/mandel.bf"), [peer("Befunge-93/bin/bef"), "-q"])];
}
