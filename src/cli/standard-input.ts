import { encodingFromMark } from "../text/decode.js";

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

/** Standard input as UTF-8. Nothing is read until a program asks, so an idle pipe never blocks a run. */
export async function* readStandardInput(): AsyncGenerator<Uint8Array, undefined> {
  let utf16: InstanceType<typeof TextDecoder> | undefined;
  let isFirst = true;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    // Windows PowerShell writes UTF-16 when it redirects to a file.
    if (isFirst && encodingFromMark(chunk) !== "utf-8") utf16 = new TextDecoder(encodingFromMark(chunk));
    isFirst = false;
    // A Windows console ends a typed line with CRLF, which a program that reads bytes does not expect.
    if (process.stdin.isTTY)
      yield chunk.filter((byte, index) => byte !== CARRIAGE_RETURN || chunk[index + 1] !== LINE_FEED);
    else yield utf16 === undefined ? chunk : Buffer.from(utf16.decode(chunk, { stream: true }));
  }
  return undefined;
}
