// These describe a made-up machine, which is the same for every run.
import { uptimeMs } from "../system/world.js";
import { USER_ID } from "./process.js";

const MEMORY_BYTES = 2 ** 30;

const FACTS = {
  arch: "x64",
  availableParallelism: 1,
  cpus: [{ model: "WebAssembly", speed: 0 }],
  endianness: "LE",
  freemem: MEMORY_BYTES,
  homedir: "/",
  hostname: "tarpit",
  loadavg: [0, 0, 0],
  machine: "x86_64",
  networkInterfaces: {},
  platform: "linux",
  release: "0.0.0",
  tmpdir: "/tmp",
  totalmem: MEMORY_BYTES,
  type: "Linux",
  userInfo: { uid: USER_ID, gid: USER_ID, username: "guest", homedir: "/", shell: null },
  version: "",
};

export const os: object = {
  ...Object.fromEntries(Object.entries(FACTS).map(([name, fact]) => [name, (): unknown => fact])),
  uptime: (): number => uptimeMs() / 1000,
  EOL: "\n",
  devNull: "/dev/null",
  constants: { signals: {}, errno: {} },
};
