import { encodingFromMark } from "../text/decode.js";

/** Standard input as UTF-8. Nothing is read until a program asks, so an idle pipe never blocks a run. */
export async function* readStandardInput(): AsyncGenerator<Uint8Array, undefined> {
  let utf16: InstanceType<typeof TextDecoder> | undefined;
  let isFirst = true;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    // Windows PowerShell writes UTF-16 when it redirects to a file.
    if (isFirst && encodingFromMark(chunk) !== "utf-8") utf16 = new TextDecoder(encodingFromMark(chunk));
    isFirst = false;
    yield utf16 === undefined ? chunk : Buffer.from(utf16.decode(chunk, { stream: true }));
  }
  return undefined;
}
