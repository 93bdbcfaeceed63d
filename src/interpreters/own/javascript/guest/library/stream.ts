import "./process.js";
import stream from "readable-stream";
import { Buffer } from "./buffer.js";

export { stream };
export const { Readable, Writable } = stream;

type Source = AsyncIterable<string | Uint8Array>;

async function buffer(source: Source): Promise<Buffer> {
  const pieces: Buffer[] = [];
  for await (const piece of source) pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}

export const consumers: object = {
  buffer,
  text: async (source: Source): Promise<string> => String(await buffer(source)),
  json: async (source: Source): Promise<unknown> => JSON.parse(String(await buffer(source))),
};
