import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { WebSocketServer } from "ws";
import { ApiError } from "./api-error.js";
import { Chat } from "./chat.js";
import { Gateway } from "./gateway.js";
import { Interactions, RESPONSE_DEADLINE_MS } from "./interactions.js";
import { isOwnOrigin } from "./own-origin.js";
import { type FaultPlan, restApi } from "./rest.js";

const HOST = "127.0.0.1";
/** Discord's limit on what a client sends over the gateway. */
const MAX_GATEWAY_PAYLOAD_BYTES = 4096;

/** A local Discord for one bot: its gateway and its HTTP API, on loopback. */
export class StandIn {
  readonly token = randomBytes(24).toString("base64url");
  readonly chat = new Chat();
  readonly interactions: Interactions;
  /** More routes may be added before it listens. */
  readonly app = new Hono();
  /** Lets a test make chosen requests fail. */
  faultFor: FaultPlan | undefined;
  private readonly server: Server;
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_GATEWAY_PAYLOAD_BYTES });

  constructor({ allowsMessageContent = true, responseDeadlineMs = RESPONSE_DEADLINE_MS } = {}) {
    const { app, chat, token } = this;
    const gatewayUrl = (): string => this.url.replace("http", "ws");
    const gateway = new Gateway(chat, { token, allowsMessageContent, url: gatewayUrl });
    this.interactions = new Interactions(chat, gateway, responseDeadlineMs);
    const faultFor: FaultPlan = (method, path) => this.faultFor?.(method, path);
    app.route("/api/v10", restApi({ chat, interactions: this.interactions, token, gatewayUrl, faultFor }));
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
    return `http://${HOST}:${(this.server.address() as AddressInfo).port}`;
  }

  /** The value for `DISCORD_API_URL`. */
  get apiUrl(): string {
    return `${this.url}/api`;
  }

  /** Port 0 is any free one. */
  async listen(port: number): Promise<void> {
    await once(this.server.listen(port, HOST), "listening");
  }

  async close(): Promise<void> {
    for (const socket of this.sockets.clients) socket.terminate();
    const closed = new Promise((resolve) => this.server.close(resolve));
    this.server.closeAllConnections();
    await closed;
  }
}
