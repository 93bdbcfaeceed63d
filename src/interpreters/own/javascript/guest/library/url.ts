import "./web-url.js";
import path from "path-browserify";
import library from "unenv/node/url";

export function urlOfPath(name: string): string {
  const folderEnd = name.endsWith("/") && path.resolve(name) !== "/" ? "/" : "";
  return `file://${encodeURI(path.resolve(name)).replace(/[?#]/g, encodeURIComponent)}${folderEnd}`;
}

export function pathOfUrl(location: string | URL): string {
  const text = String(location);
  if (!text.startsWith("file://")) throw new TypeError("The URL must be of scheme file");
  return decodeURIComponent(text.slice(text.indexOf("/", "file://".length)).replace(/[?#].*/, ""));
}

export const url: object = {
  ...library,
  pathToFileURL: (name: string): URL => new URL(urlOfPath(name)),
  fileURLToPath: pathOfUrl,
};
