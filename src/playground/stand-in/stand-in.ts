import { randomBytes } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { WebSocketServer } from "ws";
import { ApiError } from "./api-error.js";
import { Chat } from "./chat.js";
import { Gateway } from "./gateway.js";
import { Interactions, RESPONSE_DEADLINE_MS } from "./interactions.js";
import type { Message } from "./model.js";
import type { ApiOptions } from "./options.js";
import { Ban } from "./rate-limits.js";
import type { LoggedRequest } from "./requests.js";
import { type FaultPlan, restApi } from "./rest.js";

const LOOPBACK = "127.0.0.1";
/** Discord limits each packet that a client sends over the gateway to this size. */
const MAX_GATEWAY_PAYLOAD_BYTES = 4096;
/** The log keeps more requests than any test reads, and few enough that a playground can run for weeks. */
const MIN_KEPT_REQUESTS = 5000;
const LOOPBACK_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/;

export interface StandInOptions extends ApiOptions {
  readonly responseDeadlineMs?: number;
  readonly onRequest?: (request: LoggedRequest) => void;
}

/** The stand-in is a local Discord for one bot. It serves the gateway and the HTTP API on loopback. */
export class StandIn {
  token = newToken();
  readonly ban = new Ban();
  /** Discord has limited file uploads in these servers. */
  readonly uploadLimitedGuildIds = new Set<string>();
  readonly chat = new Chat();
  readonly gateway: Gateway;
  readonly interactions: Interactions;
  /** These are the bot's latest requests, in the order in which they were answered. */
  readonly requests: LoggedRequest[] = [];
  /** More routes may be added to the app before the stand-in listens. */
  readonly app = new Hono();
  /** A test sets this plan to make chosen requests fail. */
  faultFor: FaultPlan | undefined;
  private readonly server: Server;
  /** Events are named by channel id, so that a message wakes only the listeners for its channel. */
  private readonly arrivals = new EventEmitter<Record<string, [Message]>>().setMaxListeners(0);
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_GATEWAY_PAYLOAD_BYTES });

  constructor(options: StandInOptions = {}) {
    const { allowsMessageContent = true, responseDeadlineMs = RESPONSE_DEADLINE_MS } = options;
    const { app, chat, ban, uploadLimitedGuildIds, requests } = this;
    const withToken = <Fields extends object>(fields: Fields): Fields & { readonly token: string } =>
      Object.defineProperty({ ...fields, token: "" }, "token", { get: () => this.token });
    const gatewayUrl = (): string => this.url.replace("http", "ws");
    const gateway = new Gateway(chat, withToken({ ...options, allowsMessageContent, url: gatewayUrl }));
    this.gateway = gateway;
    this.interactions = new Interactions(chat, gateway, responseDeadlineMs);
    const faultFor: FaultPlan = (method, path) => this.faultFor?.(method, path);
    const log = (request: LoggedRequest): void => {
      if (requests.push(request) > 2 * MIN_KEPT_REQUESTS) requests.splice(0, MIN_KEPT_REQUESTS);
      options.onRequest?.(request);
    };
    const announce = (message: Message): void => void this.arrivals.emit(message.channelId, message);
    chat.on("created", announce).on("edited", announce);
    app.route(
      "/api/v10",
      restApi(
        withToken({
          ...options,
          chat,
          interactions: this.interactions,
          ban,
          uploadLimitedGuildIds,
          gatewayUrl,
          faultFor,
          log,
        }),
      ),
    );
    app.route("/", chat.files.routes());
    app.onError((error, context) => {
      if (!(error instanceof ApiError)) throw error;
      return context.json({ code: error.code, message: error.message, errors: error.errors }, error.status);
    });

    const serve = getRequestListener(app.fetch, { overrideGlobalObjects: false });
    this.server = createServer((request, response) => {
      if (isOwnOrigin(request)) void serve(request, response);
      else response.writeHead(403).end("The playground answers only its own page, on this machine.");
    });
    this.server.on("upgrade", (request, socket, head) => {
      if (isOwnOrigin(request))
        this.sockets.handleUpgrade(request, socket, head, (webSocket) => gateway.accept(webSocket));
      else socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
    });
  }

  get url(): string {
    return `http://${LOOPBACK}:${(this.server.address() as AddressInfo).port}`;
  }

  /** A bot needs this URL as its `DISCORD_API_URL`. */
  get apiUrl(): string {
    return `${this.url}/api`;
  }

  /** Does what the developer portal's Reset Token does. The gateway is closed by `gateway.closeSockets`. */
  resetToken(): void {
    this.token = newToken();
  }

  /** Port 0 means any free port. */
  async listen(port: number): Promise<void> {
    await once(this.server.listen(port, LOOPBACK), "listening");
    this.chat.files.origin = this.url;
  }

  /** Waits, without polling, for the bot to post or edit a message in the channel that `matches` accepts. */
  nextMessage(channelId: string, matches: (message: Message) => boolean = () => true): Promise<Message> {
    return new Promise((resolve) => {
      const listener = (message: Message): void => {
        if (!message.author.isBot || !matches(message)) return;
        this.arrivals.off(channelId, listener);
        resolve(message);
      };
      this.arrivals.on(channelId, listener);
    });
  }

  async close(): Promise<void> {
    for (const socket of this.sockets.clients) socket.terminate();
    const closed = new Promise((resolve) => this.server.close(resolve));
    this.server.closeAllConnections();
    await closed;
  }
}

function newToken(): string {
  return randomBytes(24).toString("base64url");
}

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
