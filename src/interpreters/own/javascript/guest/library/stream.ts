import "./process.js";
import stream from "readable-stream";

export { stream };
export const { Readable, Writable } = stream;
