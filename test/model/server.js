// A server on loopback that stands in for the model's host.

import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { syncBuiltinESMExports } from "node:module";
import { connect } from "node:net";
import timers from "node:timers/promises";
import { onTestFinished, vi } from "vitest";
import { downloadModel } from "../../src/model/download.js";
import { sandbox } from "../support/index.js";

const CONTENT = Buffer.from(Array.from({ length: 50_000 }, (_, at) => at * 7));
const half = (response, then) =>
  response.writeHead(200, { "content-length": CONTENT.length }).write(CONTENT.subarray(0, 20_000), then);

export const ANSWERS = {
  CONTENT,
  half,
  whole: (_, response) => response.end(CONTENT),
  cutOff: (_, response) => half(response, () => setTimeout(() => response.destroy(), 30)),
};

export const NO_PROXIES = Object.fromEntries(
  ["http_proxy", "https_proxy", "no_proxy"].flatMap((name) => [
    [name, undefined],
    [name.toUpperCase(), undefined],
  ]),
);

/** Makes the download's pauses short. Returns the milliseconds that it asks for. */
function hastenPauses() {
  const [asked, { setTimeout: pause }] = [[], timers];
  timers.setTimeout = (milliseconds, ...rest) =>
    pause(Math.min(20, milliseconds / 5), ...rest).finally(() => asked.push(milliseconds));
  syncBuiltinESMExports();
  onTestFinished(() => {
    timers.setTimeout = pause;
    syncBuiltinESMExports();
  });
  return asked;
}

/** It gives each request the next answer, and the last one from then on. */
export async function serve(...answers) {
  for (const [name, value] of Object.entries({ ...NO_PROXIES, HF_HUB_OFFLINE: undefined })) vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
  const requests = [];
  const server = createServer((request, response) =>
    answers[Math.min(requests.push(request), answers.length) - 1](request, response),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const [box, origin] = [sandbox(), `http://127.0.0.1:${server.address().port}`];
  const sha256 = createHash("sha256").update(CONTENT).digest("hex");
  const model = {
    name: "small",
    url: `${origin}/model`,
    bytes: CONTENT.length,
    sha256,
    path: box.path("cache", "model"),
  };
  return {
    server,
    origin,
    box,
    model,
    requests,
    pauses: hastenPauses(),
    download: (options) => downloadModel(options, model),
  };
}

/** Makes the server a proxy too, whose every tunnel leads to `target`. */
export function tunnelOn(server, target) {
  const tunnel = vi.fn((_, socket) => {
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    socket
      .on("error", () => {})
      .pipe(connect(target.address().port, "127.0.0.1").on("error", () => {}))
      .pipe(socket);
  });
  server.on("connect", tunnel);
  return tunnel;
}
