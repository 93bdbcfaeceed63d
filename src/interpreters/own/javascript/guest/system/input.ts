// Every way of reading standard input goes through here, so that none loses what another has read ahead.
import { Buffer } from "../library/buffer.js";
import { transfer } from "./files.js";
import { host } from "./host.js";

const READ_BYTES = 16_384;
const LINE_FEED = 10;

const landing = new Uint8Array(READ_BYTES);
let unread: Uint8Array = new Uint8Array(0);

/** Gives at most one line, and nothing at the end of the input. */
export function takeInput(maxBytes: number = READ_BYTES): Uint8Array {
  if (unread.length === 0 && maxBytes > 0) unread = landing.subarray(0, transfer("read", 0, landing));
  const taken = unread.slice(0, maxBytes);
  unread = unread.subarray(taken.length);
  return taken;
}

/** Gives the next line without its ending, or `undefined` at the end of the input. */
export function takeLine(): string | undefined {
  const pieces: Uint8Array[] = [];
  for (let piece = takeInput(); piece.length > 0; piece = takeInput()) {
    pieces.push(piece);
    if (piece.at(-1) === LINE_FEED) break;
  }
  return pieces.length === 0 ? undefined : host.decodeUtf8(Buffer.concat(pieces)).replace(/\r?\n$/, "");
}
