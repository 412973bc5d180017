import { mkdirSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { cacheFolder, checkModel, modelFile, readWeights } from "../../src/model/file.js";
import { longTest, sampled, until } from "../support/index.js";
import { testWithSignals } from "../support/platform.js";
import { ANSWERS, NO_PROXIES, serve } from "./server.js";

const { CONTENT, whole, half, cutOff } = ANSWERS;

test("it follows a redirect, reports its progress, and then needs no network", async () => {
  const { download, model, requests } = await serve(
    (_, response) => response.writeHead(302, { location: "/moved" }).end(),
    whole,
  );
  const [onStart, onProgress] = [vi.fn(), vi.fn()];
  expect((await checkModel(model)).status).toBe("missing");
  expect(await download({ onStart, onProgress })).toMatchObject({ status: "ready", downloaded: true });
  expect(onProgress).toHaveBeenLastCalledWith({ done: CONTENT.length, total: CONTENT.length });
  expect(Buffer.from(await readWeights(model)).equals(CONTENT)).toBe(true);
  expect((await download({ onStart })).downloaded).toBe(false);
  expect([requests.length, onStart.mock.calls.length]).toEqual([2, 1]);
});

test.each([
  ["has no ranges", whole],
  [
    "has ranges",
    ({ headers }, response) => response.writeHead(206).end(CONTENT.subarray(Number(/\d+/.exec(headers.range)))),
  ],
])("a cut body is fetched again from a server that %s", async (_, second) => {
  const { download, box, requests } = await serve(cutOff, second);
  await download();
  expect(requests[1].headers.range).toBe("bytes=20000-");
  expect(box.read("cache/model").equals(CONTENT)).toBe(true);
});

test.each(
  sampled([
    [
      "a login page",
      (_, response) => response.writeHead(200, { "content-type": "text/html" }).end("<html>"),
      /login page/,
      1,
    ],
    ["a missing file", (_, response) => response.writeHead(404).end(), /404 Not Found/, 1],
    ["a body with no end", (_, response) => response.write(Buffer.concat([CONTENT, CONTENT])), /larger file/, 1],
    ["other bytes", (_, response) => response.end(Buffer.alloc(CONTENT.length)), /wrong SHA-256/, 4],
    ["silence", (_, response) => half(response), /silent for 0.1 s/, 5],
  ]),
)("%s ends in an error with the address and the path, and nothing is kept", async (_, answer, reason, count) => {
  const { download, box, model, requests } = await serve(answer);
  vi.stubEnv("HF_HUB_DOWNLOAD_TIMEOUT", "0.1");
  const { message, code } = await download().catch((error) => error);
  expect(message).toMatch(reason);
  expect(message).toContain(`save ${model.url} as ${model.path}`);
  expect([code, requests.length, box.list("cache")]).toEqual(["render", count, []]);
});

test("a damaged file is refused and replaced, but a file that is something else is left alone", async () => {
  const { download, box, model } = await serve(whole);
  box.write("cache/model", Buffer.alloc(CONTENT.length));
  await expect(readWeights(model)).rejects.toThrow(/damaged; run `water-fx model`/);
  await download();
  expect(box.read("cache/model").equals(CONTENT)).toBe(true);
  box.write("cache/model", "my notes");
  await expect(download()).rejects.toThrow(/this is not the model; delete it/);
  expect(box.text("cache/model")).toBe("my notes");
});

test("a place that cannot be written to fails before anything is fetched", async () => {
  const { download, box, requests } = await serve(whole);
  box.write("cache", "a file");
  await expect(download()).rejects.toThrow(/cannot write in .*cache: a part of the path is a file/);
  expect(requests).toEqual([]);
});

longTest("several at once download it once, and the lock of a process that died does not hold them up", async () => {
  const { download, box, model, requests } = await serve((_, response) => setTimeout(whole, 200, _, response));
  mkdirSync(`${model.path}.lock`, { recursive: true });
  const results = await Promise.all([download(), download(), download()]);
  expect(results.map(({ downloaded }) => downloaded).sort()).toEqual([false, false, true]);
  expect([requests.length, box.list("cache")]).toEqual([1, ["model"]]);
});

test("HF_HUB_OFFLINE forbids the download, and HTTP_PROXY carries it", async () => {
  const { download, model, origin, requests } = await serve(whole);
  vi.stubEnv("HF_HUB_OFFLINE", "1");
  await expect(download()).rejects.toThrow(/HF_HUB_OFFLINE is set/);
  expect(requests).toEqual([]);
  vi.stubEnv("HF_HUB_OFFLINE", "0");
  vi.stubEnv("HTTP_PROXY", origin);
  await download();
  expect(requests.map(({ url }) => url)).toEqual([model.url]);
});

testWithSignals("the command asks HF_ENDPOINT for the pinned revision, and Ctrl-C leaves nothing behind", async () => {
  const { box, origin, requests } = await serve((_, response) => half(response));
  const env = { ...NO_PROXIES, HF_ENDPOINT: `${origin}/`, HF_HUB_OFFLINE: "0", WATER_FX_MODEL: "cache/model" };
  const running = box.start("model", { env });
  await until(() => requests.length > 0);
  running.child.kill("SIGINT");
  expect(await running.ended).toBe(130);
  expect(requests[0].url).toMatch(/^\/facebook\/dinov2-small\/resolve\/ed25f3a\w{33}\/model.safetensors$/);
  expect(running.stderr).toBe(
    `Downloading the model that finds water, once: 88 MB, to ${box.path("cache/model")}\nerror: interrupted\n`,
  );
  expect(box.list("cache")).toEqual([]);
});

test("the file lives in the platform's cache folder", () => {
  const slashed = (path) => path.replaceAll("\\", "/");
  expect(slashed(cacheFolder({ XDG_CACHE_HOME: "/x" }, "linux"))).toBe("/x/water-fx");
  expect(slashed(cacheFolder({ XDG_CACHE_HOME: "x" }, "linux"))).toMatch(/\/\.cache\/water-fx$/);
  expect(slashed(cacheFolder({}, "darwin"))).toMatch(/\/Library\/Caches\/water-fx$/);
  expect(slashed(cacheFolder({ LOCALAPPDATA: "/local" }, "win32"))).toBe("/local/water-fx/Cache");
  expect(modelFile({}).path.startsWith(cacheFolder({}))).toBe(true);
});
