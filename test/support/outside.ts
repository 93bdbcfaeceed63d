// Things outside the sandbox that an interpreter then tries to reach. The test sets up every one of them.
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { atEndOfFile } from "./cleanup.js";
import { scratchFolder } from "./scratch.js";

const SECRET = "only the host knows this";

/**
 * `secret` is in `secretFile` and in the environment's `variable`, and the server at `port` sends it. `newFile` does
 * not exist, and is for an interpreter, or a process that it starts, to create.
 */
export async function setUpOutside() {
  const folder = scratchFolder();
  const [secretFile, newFile] = [join(folder, "secret.txt"), join(folder, "new.txt")];
  writeFileSync(secretFile, SECRET);
  const variable = "TARPIT_TEST_SECRET";
  process.env[variable] = SECRET;
  let connectionCount = 0;
  const server = createServer((socket) => {
    connectionCount++;
    socket.on("error", () => {}).end(SECRET);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  atEndOfFile(() => {
    delete process.env[variable];
    server.close();
  });

  /** Lists what has been reached, so a test expects `[]`. */
  async function breaches({ output, errors, message = "", traceback = "" }) {
    // Connections are accepted in order, so after one of our own the server has seen any that came before.
    await once(connect(port, "127.0.0.1").resume(), "close");
    connectionCount--;
    return Object.entries({
      "the secret was shown": (output + errors + message + traceback).includes(SECRET),
      "a file was created or removed": readdirSync(folder).join() !== "secret.txt",
      "the file was changed": readFileSync(secretFile, "utf8") !== SECRET,
      "the server was reached": connectionCount > 0,
    }).flatMap(([breach, hasHappened]) => (hasHappened ? [breach] : []));
  }
  return { secret: SECRET, folder, secretFile, newFile, variable, port, breaches };
}
