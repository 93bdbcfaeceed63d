import { once } from "node:events";
import { connect, createServer } from "node:net";
import { atEndOfFile } from "./cleanup.js";

/** Passes connections on to a server of the test's, as a NAT would. The result's `url` leads through the relay. */
export async function startRelay(serverUrl) {
  const url = new URL(serverUrl);
  const target = { host: url.hostname, port: Number(url.port) };
  const [sockets, flows] = [[], new Set()];
  let isCut = false;
  const relay = createServer({ allowHalfOpen: true }, (near) => {
    sockets.push(near.on("error", () => {}));
    if (isCut) return;
    const far = connect({ ...target, allowHalfOpen: true }).on("error", () => {});
    sockets.push(far);
    flows.add([near, far]);
    near.pipe(far).pipe(near);
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  atEndOfFile(() => {
    relay.close();
    for (const socket of sockets) socket.destroy();
  });
  url.port = String(relay.address().port);
  return {
    url: url.href,
    /** The open connections carry nothing from now on, and neither end is told. New connections work. */
    forget() {
      for (const socket of [...flows].flat()) socket.unpipe().resume();
      flows.clear();
    },
    /** New connections are silent too, until `mend`. */
    cut() {
      isCut = true;
      this.forget();
    },
    mend() {
      isCut = false;
    },
  };
}
