import { expect, test, vi } from "vitest";
import { proxyFor } from "../../src/model/proxy.js";
import { sampled } from "../support/index.js";
import { ANSWERS, serve } from "./server.js";

const failureOf = (download) => download().catch(({ message }) => message);

test.each([
  [{ NO_PROXY: "corp.test" }, "hub.corp.test", false],
  [{ NO_PROXY: ".hub.corp.test" }, "hub.corp.test", false],
  [{ no_proxy: "", NO_PROXY: "other.test, CORP.test." }, "hub.corp.test", false],
  [{ NO_PROXY: "*" }, "hub.corp.test", false],
  [{ NO_PROXY: "hub.corp.test:443" }, "hub.corp.test", false],
  [{ NO_PROXY: "127.0.0.0/8" }, "127.0.0.9", false],
  [{ NO_PROXY: "::1" }, "[::1]", false],
  [{ NO_PROXY: "orp.test" }, "hub.corp.test", true],
  [{ NO_PROXY: "0.0.9,127.0.0.0/30,127.0.0.0/99," }, "127.0.0.9", true],
  [{ no_proxy: "other.test", NO_PROXY: "corp.test" }, "hub.corp.test", true],
])("with %j, whether %s goes through the proxy is %s", (env, host, isProxied) => {
  expect(proxyFor(new URL(`https://${host}/model`), { HTTPS_PROXY: "127.0.0.1:1", ...env }) !== undefined).toBe(
    isProxied,
  );
});

test("a plain mirror is asked through the proxy with no tunnel, and a redirect to an exempt host goes round it", async () => {
  const storage = await serve(ANSWERS.whole);
  const proxy = await serve((_, response) => response.writeHead(302, { location: storage.model.url }).end());
  proxy.model.url = proxy.model.url.replace("127.0.0.1", "localhost");
  vi.stubEnv("HTTP_PROXY", proxy.origin.replace("//", "//me:made-up@"));
  vi.stubEnv("NO_PROXY", "127.0.0.1");
  await proxy.download();
  const seen = ({ requests }) => requests.map(({ url, headers }) => [url, headers["proxy-authorization"]]);
  expect([seen(proxy), seen(storage)]).toEqual([
    [[proxy.model.url, `Basic ${btoa("me:made-up")}`]],
    [["/model", undefined]],
  ]);
});

test.each([
  ["https", 403, /proxy in HTTPS?_PROXY answered 403; have it allow localhost/i],
  ["https", 407, /answered 407; give a user and a password/],
  ["http", 407, /answered 407; give a user and a password/],
])("a proxy that refuses an %s address with %i is asked once", async (scheme, status, advice) => {
  const { download, model, origin, server, pauses } = await serve((_, response) => response.writeHead(status).end());
  server.on("connect", (_, socket) => socket.end(`HTTP/1.1 ${status} No\r\n\r\n`));
  model.url = model.url.replace("http://127.0.0.1", `${scheme}://localhost`);
  vi.stubEnv("HTTP_PROXY", origin);
  expect([await failureOf(download), pauses]).toEqual([expect.stringMatching(advice), []]);
});

test.each(sampled(["https", "http"]))(
  "a proxy that stays silent about an %s address is given up on",
  async (scheme) => {
    const { download, model, origin, server } = await serve(() => {});
    server.on("connect", (_, socket) => socket.on("error", () => {}).resume());
    model.url = model.url.replace("http://127.0.0.1", `${scheme}://localhost`);
    vi.stubEnv("HTTP_PROXY", origin);
    vi.stubEnv("HF_HUB_DOWNLOAD_TIMEOUT", "0.1");
    expect(await failureOf(download)).toContain("silent for 0.1 s");
  },
);
