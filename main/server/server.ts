import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { type WebSocket, WebSocketServer } from "ws";
import type { Engine } from "../engine.ts";
import type { Channel } from "../transport/messages.ts";
import { refusalOf } from "./admission.ts";
import { Tabs } from "./tabs.ts";
import { Transfers } from "./transfers.ts";
import { SECURITY_HEADERS, windowFile } from "./window-files.ts";

const MAX_MESSAGE_BYTES = 16 * 2 ** 20;

export interface WindowServer {
  /** With its token. */
  url: string;
  /** Also stops the engines of further tabs. */
  close(): Promise<void>;
}

/** Serves the window on loopback. Port 0 takes any that is free. */
export async function serveWindow(engine: Engine, port: number): Promise<WindowServer> {
  const token = randomBytes(24).toString("hex");
  const transfers = new Transfers(engine.files);
  const tabs = new Tabs(engine);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });

  const server = createServer({ requestTimeout: 0 }, async (request, response) => {
    const url = urlOf(request);
    const refusal = refusalOf(request, url, token);
    if (refusal) return replyText(response, 403, refusal);
    try {
      await route(request, url, response, transfers);
    } catch (error) {
      if (response.headersSent) response.destroy();
      else replyText(response, 400, (error as Error).message);
    }
  });
  server.on("upgrade", (request, socket, head) => {
    socket.on("error", () => socket.destroy());
    const url = urlOf(request);
    if (refusalOf(request, url, token) || url.pathname !== "/engine")
      socket.end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n");
    else
      sockets.handleUpgrade(request, socket, head, (webSocket) =>
        tabs.connect(channelOf(webSocket), url.searchParams.has("empty")),
      );
  });
  await once(server.listen(port, "127.0.0.1"), "listening");

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    close(): Promise<void> {
      for (const socket of sockets.clients) socket.terminate();
      server.close();
      server.closeAllConnections();
      return tabs.stop();
    },
  };
}

async function route(
  request: IncomingMessage,
  url: URL,
  response: ServerResponse,
  transfers: Transfers,
): Promise<void> {
  const parameter = (name: string): string => url.searchParams.get(name) ?? "";
  switch (`${request.method} ${url.pathname}`) {
    case "POST /upload":
      return replyText(
        response,
        200,
        await transfers.upload(request, parameter("name"), url.searchParams.get("beside")),
      );
    case "POST /reserve":
      return replyText(response, 200, transfers.reserve(parameter("name")));
    case "GET /download":
      return transfers.download(parameter("path"), response);
  }
  const file = request.method === "GET" ? windowFile(url.pathname) : undefined;
  if (file) response.writeHead(200, file.headers).end(file.body);
  else replyText(response, 404, url.pathname === "/" ? "The window is not built. Run `npm run build`." : "Not found.");
}

function urlOf(request: IncomingMessage): URL {
  return new URL(`http://localhost${request.url?.startsWith("/") ? request.url : "/"}`);
}

function replyText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { ...SECURITY_HEADERS, "Content-Type": "text/plain; charset=utf-8" }).end(text);
}

function channelOf(socket: WebSocket): Channel {
  socket.on("error", () => socket.terminate());
  return {
    send: (text) => socket.send(text),
    onMessage: (listener) => socket.on("message", (data) => listener(String(data))),
    onClose: (listener) => socket.on("close", listener),
  };
}
