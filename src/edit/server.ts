// The editor's HTTP server. It listens on the loopback address, and answers only its own page: a request needs the
// random token in its path and the right Host, and any Origin must be its own. No request names a file.

import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import * as v from "valibot";
import { reasonOf, UsageError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { packagePath } from "../package.js";
import type { Command, State } from "./protocol.js";

const PAGE_FILES = new Map([
  ["GET ", ["index.html", "text/html"]],
  ["GET page.js", ["page.js", "text/javascript"]],
  ["GET page.css", ["page.css", "text/css"]],
]);

const HEADERS = {
  "Content-Security-Policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; font-src data:; img-src data:; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-store",
};

const PATH = v.pipe(v.array(v.union([v.string(), v.number()])), v.minLength(1), v.maxLength(LIMITS.nesting));
const COMMAND = v.union([
  v.strictObject({ changes: v.array(v.object({ path: PATH, value: v.optional(v.unknown()) })) }),
  v.strictObject({ save: v.literal(true), name: v.optional(v.string()) }),
  v.strictObject({ keep: v.picklist(["page", "file"]) }),
]);

export interface Handlers {
  frame(version: number, frame: number): Promise<Uint8Array | undefined>;
  run(command: Command): Promise<void>;
}

async function readCommand(request: IncomingMessage): Promise<Command> {
  if (!(Number(request.headers["content-length"]) <= LIMITS.textBytes))
    throw new UsageError("the request is too large");
  return v.parse(COMMAND, JSON.parse(await text(request)));
}

export async function startServer(handlers: Handlers) {
  const prefix = Buffer.from(`/${randomBytes(18).toString("base64url")}/`);
  const listeners = new Set<ServerResponse>();
  let latest = "";

  const isOwn = ({ method, url = "", headers: { host: given, origin } }: IncomingMessage) => {
    const start = Buffer.from(url).subarray(0, prefix.length);
    const hasToken = start.length === prefix.length && timingSafeEqual(start, prefix);
    return hasToken && given === host && (origin === `http://${host}` || (origin === undefined && method === "GET"));
  };

  const answer = async (request: IncomingMessage, response: ServerResponse) => {
    const send = (status: number, type: string, body?: string | Uint8Array) =>
      void response.writeHead(status, { ...HEADERS, "Content-Type": type }).end(body);
    if (!isOwn(request)) return send(403, "text/plain", "Open the address that water-fx printed.");
    const route = `${request.method} ${request.url?.slice(prefix.length)}`;
    const [file, type] = PAGE_FILES.get(route) ?? [];
    const [, version, frame] = /^GET frame\/(\d+)\/(\d+)$/.exec(route) ?? [];
    try {
      if (file) send(200, `${type}; charset=utf-8`, readFileSync(packagePath("dist", "edit", file)));
      else if (frame) {
        const pixels = await handlers.frame(Number(version), Number(frame));
        send(pixels ? 200 : 204, "application/octet-stream", pixels);
      } else if (route === "GET state") {
        response.writeHead(200, { ...HEADERS, "Content-Type": "text/event-stream" }).write(`retry: 500\n\n${latest}`);
        listeners.add(response.on("close", () => listeners.delete(response)));
      } else if (route === "POST command") {
        await handlers.run(await readCommand(request));
        send(204, "text/plain");
      } else send(404, "text/plain", "Not found.");
    } catch (error) {
      send(400, "text/plain; charset=utf-8", reasonOf(error));
    }
  };

  const server = createServer(answer).listen(0, "127.0.0.1");
  await once(server, "listening");
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url: `http://${host}${prefix}`,
    /** Sends a state to every open page, and keeps it for those that open later. */
    publish(state: State): void {
      latest = `data: ${JSON.stringify(state)}\n\n`;
      for (const listener of listeners) listener.write(latest);
    },
    close(): void {
      server.close();
      server.closeAllConnections();
    },
  };
}
