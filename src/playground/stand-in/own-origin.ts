import type { IncomingMessage } from "node:http";

const LOOPBACK_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/;

/**
 * Any site open in the same browser can send requests to loopback, under its own name or by pointing
 * a name at 127.0.0.1. Following a link to the page is the one thing that another site may do.
 */
export function isOwnOrigin({ headers, method, url }: IncomingMessage): boolean {
  const { host = "", origin, "sec-fetch-site": site = "none", "sec-fetch-dest": destination } = headers;
  if (!LOOPBACK_HOST.test(host) || (origin !== undefined && origin !== `http://${host}`)) return false;
  return (
    site === "none" ||
    site === "same-origin" ||
    (method === "GET" && url === "/" && destination === "document")
  );
}
