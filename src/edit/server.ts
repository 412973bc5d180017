// The editor's HTTP server. It listens on the loopback address, and answers only its own page: a request needs the
// random token in its path and the right Host, and any Origin must be its own. No request names a path.

import { randomBytes, timingSafeEqual } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { createReadStream, readFileSync, statSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { basename } from "node:path";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import * as v from "valibot";
import { reasonOf } from "../errors.js";
import { tooLarge } from "../files/read.js";
import { LIMITS } from "../limits.js";
import { packagePath } from "../package.js";
import type { Command, PictureUse, Receipt, State } from "./protocol.js";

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
  v.strictObject({
    changes: v.array(v.object({ path: PATH, value: v.optional(v.unknown()) })),
    gesture: v.optional(v.string()),
  }),
  v.strictObject({ history: v.picklist(["undo", "redo"]) }),
  v.strictObject({ start: v.string() }),
  v.strictObject({ download: v.literal("model") }),
  v.strictObject({ shownWidth: v.pipe(v.number(), v.integer(), v.minValue(1)) }),
  v.strictObject({
    export: v.union([
      v.literal("cancel"),
      v.strictObject({ format: v.string(), size: v.string(), maxSize: v.string() }),
    ]),
  }),
  v.strictObject({ save: v.literal(true), name: v.optional(v.string()) }),
  v.strictObject({ newName: v.string() }),
  v.strictObject({ keep: v.picklist(["page", "file"]) }),
]);

export interface Handlers {
  frame(version: number, frame: number): Promise<Uint8Array | undefined>;
  run(command: Command, document?: number): Promise<Receipt>;
  upload(name: string, bytes: Buffer, use?: PictureUse): Promise<Receipt>;
  /** The file of a finished export. */
  exported(id: number): string | undefined;
  /** Resolves when all that follows from the commands so far has been published. */
  idle(): Promise<void>;
}

/** A browser keeps only six connections to a host, so no request for a state may hold one for long. */
const LONGEST_POLL_MILLISECONDS = 300;

function readBody(request: IncomingMessage, name: string, limit: number): Promise<Buffer> {
  if (!(Number(request.headers["content-length"]) <= limit)) throw tooLarge(name, limit);
  return buffer(request);
}

async function sendFile(response: ServerResponse, path: string): Promise<void> {
  const name = encodeURIComponent(basename(path)).replaceAll("'", "%27");
  const about = {
    "Content-Length": statSync(path).size,
    "Content-Disposition": `attachment; filename*=UTF-8''${name}`,
  };
  response.writeHead(200, { ...HEADERS, ...about, "Content-Type": "application/octet-stream" });
  // It fails only where the download is given up.
  await pipeline(createReadStream(path), response).catch(() => {});
}

export async function startServer(handlers: Handlers) {
  const prefix = Buffer.from(`/${randomBytes(18).toString("base64url")}/`);
  const states = new EventEmitter().setMaxListeners(0);
  let latest: State | undefined;

  const isOwn = ({ method, url = "", headers: { host: given, origin } }: IncomingMessage) => {
    const start = Buffer.from(url).subarray(0, prefix.length);
    const hasToken = start.length === prefix.length && timingSafeEqual(start, prefix);
    return hasToken && given === host && (origin === `http://${host}` || (origin === undefined && method === "GET"));
  };

  /** The state after the one with this serial number, if it comes soon. With no number, the state when all work is done. */
  const stateAfter = async (serial: number | undefined) => {
    const isNew = () => latest !== undefined && latest.serial !== serial;
    if (serial === undefined) await handlers.idle();
    else if (!isNew())
      await once(states, "state", { signal: AbortSignal.timeout(LONGEST_POLL_MILLISECONDS) }).catch(() => {});
    return isNew() ? latest : undefined;
  };

  const answer = async (request: IncomingMessage, response: ServerResponse) => {
    const send = (status: number, type: string, body?: string | Uint8Array) =>
      void response.writeHead(status, { ...HEADERS, "Content-Type": type }).end(body);
    const sendJson = (value: object | undefined) => send(value ? 200 : 204, "application/json", JSON.stringify(value));
    if (!isOwn(request)) return send(403, "text/plain", "Open the address that water-fx printed.");
    const [route, first, second] = `${request.method} ${request.url?.slice(prefix.length)}`.split("/");
    const [file, type] = (first === undefined && PAGE_FILES.get(route)) || [];
    const exported = route === "GET export" && handlers.exported(Number(first));
    try {
      if (file) send(200, `${type}; charset=utf-8`, readFileSync(packagePath("dist", "edit", file)));
      else if (exported) await sendFile(response, exported);
      else if (route === "GET state") sendJson(await stateAfter(first === undefined ? undefined : Number(first)));
      else if (route === "GET frame") {
        const pixels = await handlers.frame(Number(first), Number(second));
        send(pixels ? 200 : 204, "application/octet-stream", pixels);
      } else if (route === "POST command") {
        const body = await readBody(request, "the request", LIMITS.textBytes);
        sendJson(
          await handlers.run(
            v.parse(COMMAND, JSON.parse(String(body))),
            first === undefined ? undefined : Number(first),
          ),
        );
      } else if (route === "POST picture") {
        const use = second === "missing" || second === "discard" ? second : undefined;
        const name = decodeURIComponent(first ?? "");
        sendJson(await handlers.upload(name, await readBody(request, name, LIMITS.pictureBytes), use));
      } else send(404, "text/plain", "Not found.");
    } catch (error) {
      send(400, "text/plain; charset=utf-8", reasonOf(error));
    }
  };

  // Slow drawing can hold the server up past the usual time for which an idle connection is kept, and lose a request on it.
  const server = createServer({ keepAliveTimeout: 0 }, answer).listen(0, "127.0.0.1");
  await once(server, "listening");
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url: `http://${host}${prefix}`,
    publish(state: State): void {
      latest = state;
      states.emit("state");
    },
    close(): void {
      server.close();
      server.closeAllConnections();
    },
  };
}
