// The modules that need no file.

import { StringDecoder } from "string_decoder";
import punycode from "unenv/node/punycode";
import querystring from "unenv/node/querystring";
import { constants } from "../fs/contents.js";
import { fs, fsPromises } from "../fs/index.js";
import { ABSENT_MODULES, absentCrypto } from "../library/absent.js";
import { assert, strict } from "../library/assert.js";
import { buffer } from "../library/buffer.js";
import { console } from "../library/console.js";
import { events } from "../library/events.js";
import { os } from "../library/os.js";
import { posix, win32 } from "../library/path.js";
import { performance } from "../library/performance.js";
import { process } from "../library/process.js";
import { randomCrypto } from "../library/random.js";
import { readline, readlinePromises } from "../library/readline.js";
import { tty } from "../library/stdio.js";
import { consumers, stream } from "../library/stream.js";
import { timerPromises, timers } from "../library/timers.js";
import { types } from "../library/types.js";
import { url } from "../library/url.js";
import { util } from "../library/util.js";
import { vm } from "../library/vm.js";
import { promptSync, readlineSync } from "../packages/prompts.js";

const NODE_MODULES: Readonly<Record<string, object>> = {
  ...ABSENT_MODULES,
  assert,
  "assert/strict": strict,
  buffer,
  console,
  constants,
  crypto: { ...absentCrypto, ...randomCrypto },
  events,
  fs,
  "fs/promises": fsPromises,
  os,
  path: posix,
  "path/posix": posix,
  "path/win32": win32,
  perf_hooks: { performance },
  process,
  punycode,
  querystring,
  readline,
  "readline/promises": readlinePromises,
  stream,
  "stream/consumers": consumers,
  "stream/promises": stream.promises,
  string_decoder: { StringDecoder },
  sys: util,
  timers,
  "timers/promises": timerPromises,
  tty,
  url,
  util,
  "util/types": types,
  vm,
};

/** A stand-in is used even if the real package is in the zip, because the real one cannot work here. */
export const BUILT_IN: Map<string, object> = new Map(
  Object.entries({ ...NODE_MODULES, "readline-sync": readlineSync, "prompt-sync": promptSync }),
);
