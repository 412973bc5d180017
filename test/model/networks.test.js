import { generateKeyPairSync, sign, X509Certificate } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:https";
import { expect, onTestFinished, test, vi } from "vitest";
import { modelFile } from "../../src/model/file.js";
import { ANSWERS, NO_PROXIES, serve, tunnelOn } from "./server.js";

const { CONTENT, whole } = ANSWERS;
const busy = (headers) => (_, response) => response.writeHead(429, headers).end();
const needs = (header) => (request, response) =>
  request.headers.authorization === header ? whole(request, response) : response.writeHead(401).end();
const failureOf = (download) =>
  download().then(
    () => "it worked",
    ({ message }) => message,
  );

test.each([
  [{ "retry-after": "70" }, 70],
  [{ "retry-after": "Thu, 24 Dec 2026 10:00:42 GMT", date: "Thu, 24 Dec 2026 10:00:00 GMT" }, 42],
  [{ ratelimit: '"resolvers";r=0;t=55' }, 55],
  [{ ratelimit: "limit=9, remaining=0, reset=12" }, 12],
])("a 429 with %j is waited out, and said", async (headers, seconds) => {
  const { download, pauses } = await serve(busy(headers), whole);
  const onWait = vi.fn();
  await download({ onWait });
  expect([pauses, onWait.mock.calls]).toEqual([[1000 * seconds], [[seconds]]]);
});

test.each([
  [{ ratelimit: '"resolvers";r=2999;t=280' }],
  [{ ratelimit: "limit=9, remaining=8, reset=280" }],
  [{ "ratelimit-remaining": "8", "ratelimit-reset": "280" }],
])("a 503 with %j gets the usual back-off, since the quota is not spent", async (headers) => {
  const { download, pauses } = await serve((_, response) => response.writeHead(503, headers).end(), whole);
  await download();
  expect(pauses).toEqual([500]);
});

test("a token is advised only to one who has none", async () => {
  const { download } = await serve(busy({ "retry-after": "999" }));
  expect(await failureOf(download)).toContain("set HF_TOKEN");
  vi.stubEnv("HF_TOKEN", "made-up-token");
  expect(await failureOf(download)).toContain("try later, or keep the model in a cache");
});

test("it waits for five minutes at most", async () => {
  const { download, pauses } = await serve(busy({ "retry-after": "60" }));
  expect(await failureOf(download)).toMatch(/429.*a wait of 60 s more/);
  expect(pauses).toEqual(Array(5).fill(60_000));
});

test("a connection that keeps dropping gets there, as long as each attempt gains bytes", async () => {
  const { download, box, requests } = await serve(({ headers }, response) => {
    const from = Number(/\d+/.exec(headers.range ?? "0"));
    response.writeHead(from ? 206 : 200, { "content-length": CONTENT.length - from });
    response.write(CONTENT.subarray(from, from + 5000), () => setTimeout(() => response.destroy(), 50));
  });
  await download();
  expect([requests.length >= 10, box.read("cache/model").equals(CONTENT)]).toEqual([true, true]);
});

test("a token goes to the mirror, and not on to where that redirects", async () => {
  const storage = await serve(whole);
  const mirror = await serve((_, response) => response.writeHead(302, { location: storage.model.url }).end());
  vi.stubEnv("HF_TOKEN", "made-up-token\n");
  await mirror.download();
  expect([mirror, storage].map(({ requests }) => requests[0].headers.authorization)).toEqual([
    "Bearer made-up-token",
    undefined,
  ]);
});

test("a token that is refused does not stand in the way of a public file, and is never printed", async () => {
  const open = await serve(needs(undefined));
  vi.stubEnv("HF_TOKEN", "made-up-token");
  expect(await failureOf(open.download)).toBe("it worked");
  const closed = await serve(needs("Bearer another"));
  expect(await failureOf(closed.download)).toMatch(/401 Unauthorized; check HF_TOKEN/);
  vi.stubEnv("HF_TOKEN", "made-up\ntoken");
  expect(await failureOf(closed.download)).toMatch(/^(?!.*made-up).*HF_TOKEN holds/s);
});

test.each([
  ["made%40up", "made@up"],
  ["made#u/p@100%", "made#u/p@100%"],
])("the password %s in HF_ENDPOINT is sent, and is in no address", async (written, password) => {
  const { download, origin } = await serve(needs(`Basic ${btoa(`me:${password}`)}`));
  vi.stubEnv("HF_ENDPOINT", origin.replace("//", `//me:${written}@`));
  expect(modelFile().url.startsWith(`${origin}/facebook/`)).toBe(true);
  expect(await failureOf(download)).toBe("it worked");
});

test("no command prints that password", async () => {
  const { box, origin } = await serve((_, response) => response.writeHead(404).end());
  const env = {
    ...NO_PROXIES,
    HF_ENDPOINT: origin.replace("//", "//me:made-up@"),
    HF_HUB_OFFLINE: "0",
    WATER_FX_MODEL: "model",
  };
  const running = box.start("model --debug", { env });
  expect(await running.ended).toBe(1);
  const said = running.stderr + box.spawn("doctor --json", { env }).stdout;
  expect([said.includes(`${origin}/facebook`), said.includes("made-up")]).toEqual([true, false]);
});

test("a proxy needs no scheme, and a SOCKS proxy is named where it would be used", async () => {
  const { download, model, origin, requests } = await serve(whole);
  vi.stubEnv("HTTP_PROXY", origin.replace("http://", "socks5://me:made-up@"));
  expect(await failureOf(download)).toMatch(/^(?!.*made-up).*http_proxy names a SOCKS proxy/is);
  vi.stubEnv("HTTPS_PROXY", process.env.HTTP_PROXY);
  vi.stubEnv("HTTP_PROXY", origin.replace("http://", ""));
  await download();
  expect(requests.map(({ url }) => url)).toEqual([model.url]);
});

/** The least X.509 certificate, in DER. */
function selfSigned() {
  const { privateKey, publicKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const der = (tag, ...parts) => {
    const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
    const length =
      body.length < 128
        ? [body.length]
        : body.length < 256
          ? [0x81, body.length]
          : [0x82, body.length >> 8, body.length];
    return Buffer.concat([Buffer.of(tag, ...length), body]);
  };
  const ecdsaWithSha256 = der(0x30, der(6, Buffer.from("2a8648ce3d040302", "hex")));
  const name = der(0x30, der(0x31, der(0x30, der(6, [0x55, 4, 3]), der(0x0c, "localhost"))));
  const validity = der(0x30, der(0x17, "200101000000Z"), der(0x17, "491231000000Z"));
  const facts = der(
    0x30,
    der(2, [1]),
    ecdsaWithSha256,
    name,
    validity,
    name,
    publicKey.export({ type: "spki", format: "der" }),
  );
  const certificate = new X509Certificate(
    der(0x30, facts, ecdsaWithSha256, der(3, [0], sign("sha256", facts, privateKey))),
  );
  return { cert: String(certificate), key: privateKey.export({ type: "pkcs8", format: "pem" }) };
}

test("an untrusted certificate fails at once, with the remedy, through a tunnel too", async () => {
  const { download, model, pauses, server, origin } = await serve(whole);
  const secure = createServer(selfSigned(), whole);
  await once(secure.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => secure.close());
  model.url = `https://127.0.0.1:${secure.address().port}/model`;
  expect([await failureOf(download), pauses]).toEqual([expect.stringContaining("NODE_EXTRA_CA_CERTS"), []]);
  const tunnel = tunnelOn(server, secure);
  vi.stubEnv("HTTPS_PROXY", origin);
  expect([await failureOf(download), tunnel.mock.calls.length]).toEqual([
    expect.stringContaining("NODE_EXTRA_CA_CERTS"),
    1,
  ]);
});
