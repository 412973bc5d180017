import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import {
  AbortError,
  checkPreset,
  frames,
  InputError,
  loadPreset,
  openAnimation,
  RenderError,
  render,
  UsageError,
} from "../../src/index.js";
import { decodeGif, withoutAlpha } from "../support/decode.js";
import { sandbox } from "../support/index.js";

const small = (more) =>
  checkPreset({ effect: "fluid", width: 32, height: 20, frames: 3, params: { speed: 9 }, ...more });

test("frames may be kept, and are what render writes", async () => {
  const box = sandbox();
  const preset = await small();
  const kept = [];
  for await (const frame of frames(preset)) kept.push(frame);
  const progress = [];
  const { outputs } = await render(preset, {
    output: box.path("a.gif"),
    onProgress: ({ done, total }) => progress.push(`${done}/${total}`),
  });
  expect(kept.map((frame) => withoutAlpha(frame.rgba()))).toEqual(decodeGif(box.read("a.gif")).frames);
  expect(progress).toEqual(["1/3", "2/3", "3/3"]);
  expect(outputs[0].files).toEqual([box.path("a.gif")]);
});

test("a signal stops a render and an iteration", async () => {
  const box = sandbox();
  const preset = await small({ frames: 100_000 });
  const controller = new AbortController();
  const onProgress = ({ done }) => done === 50 && controller.abort("enough");
  const error = await render(preset, {
    output: [box.path("a.gif"), box.path("a.mp4")],
    signal: controller.signal,
    onProgress,
  }).catch((thrown) => thrown);
  expect(error instanceof AbortError).toBe(true);
  expect(error.cause).toBe("enough");
  expect(box.list()).toEqual([]);
  await expect(frames(preset, { signal: controller.signal }).next()).rejects.toBeInstanceOf(AbortError);
});

test("errors are typed", async () => {
  const box = sandbox({ file: "" });
  await expect(loadPreset("no-such-preset")).rejects.toBeInstanceOf(InputError);
  await expect(render(await small(), { output: "a.bmp" })).rejects.toBeInstanceOf(UsageError);
  await expect(render(await small(), { output: box.path("file", "a.gif") })).rejects.toBeInstanceOf(RenderError);
});

test("a preset may be given as a name, a path, a file URL or a plain object", async () => {
  const preset = { effect: "fluid", width: 8, height: 6, frames: 2 };
  const box = sandbox({ "a b.json": preset });
  const [path, url] = [box.path("a b.json"), pathToFileURL(box.path("a b.json"))];
  const expected = await (await openAnimation(await loadPreset(url))).draw(1);
  for (const source of [path, url, url.href, preset]) {
    const all = [];
    for await (const { indices } of frames(source)) all.push(indices);
    expect([all.length, all[1], await (await openAnimation(source)).draw(1)]).toEqual([2, expected, expected]);
    expect((await render(source, { output: box.path("a.gif") })).outputs[0].frames).toBe(2);
  }
  expect((await openAnimation("fluid")).width).toBe(320);
  await expect(render(new URL("https://example.test/a.json"))).rejects.toMatchObject({ code: "usage" });
  await expect(render(undefined)).rejects.toMatchObject({ code: "preset" });
});
