import { PNG } from "pngjs";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { checkPreset, render } from "../../src/index.js";
import { decodePng, hashOf } from "../support/decode.js";
import { decodeVideo, makePng, refusal, rgbaFrames, sampled, sandbox } from "../support/index.js";

const ORANGE = [250, 120, 20];
/** A disc with a soft edge. Its transparent pixels are green, which must never show. */
const LOGO = makePng(90, 90, (x, y) => {
  const alpha = Math.round(255 * Math.min(1, Math.max(0, (44 - Math.hypot(x - 44.5, y - 44.5)) / 4)));
  return alpha === 0 ? [0, 255, 0, 0] : [...ORANGE, alpha];
});
const PLACED = { image: "a.png", background: "transparent", fit: "contain", padding: 8 };
const SWAYING = {
  effect: "underwater",
  width: 64,
  height: 48,
  frames: 8,
  params: { ...PLACED, amplitudeX: 5, amplitudeY: 4, periodFrames: 8 },
};

const pixelsOf = (rgba) =>
  Array.from({ length: rgba.length / 4 }, (_, pixel) => [...rgba.subarray(4 * pixel, 4 * pixel + 4)]);
const alphas = (rgba) => pixelsOf(rgba).map((pixel) => pixel[3]);
const distance = (pixel, colour) => Math.max(...colour.map((value, channel) => Math.abs(value - pixel[channel])));
const animated = (bytes) => sharp(bytes, { animated: true }).ensureAlpha().raw().toBuffer();

async function rendered(preset, ...names) {
  const box = sandbox({ "a.png": LOGO });
  const { warnings } = await render(await checkPreset(preset, { cwd: box.root }), {
    output: names.map((name) => box.path(name)),
  });
  return { box, warnings, wanted: Buffer.concat(await rgbaFrames(preset, undefined, { cwd: box.root })) };
}

describe.each([false, true])("with smooth %s", (smooth) => {
  test.each([
    SWAYING,
    { ...SWAYING, params: { ...SWAYING.params, edges: "overscan" } },
    { ...SWAYING, effect: "ripple", params: { ...PLACED, light: { strength: 0 } } },
    { ...SWAYING, effect: "fluid", params: { image: "a.png", background: "transparent", textureScale: 3, speed: 9 } },
  ])("the shape of $effect moves, with soft edges and no fringe (%#)", async (preset) => {
    const [first, later] = await rgbaFrames({ ...preset, smooth }, [0, 5], { cwd: sandbox({ "a.png": LOGO }).root });
    expect(alphas(later)).not.toEqual(alphas(first));
    expect(new Set(alphas(later)).size).toBeGreaterThan(10);
    expect(pixelsOf(later).filter((pixel) => distance(pixel, pixel[3] === 0 ? [0, 0, 0] : ORANGE) > 1)).toEqual([]);
    if (preset.params.padding) expect(Math.max(...alphas(later).slice(0, 64), ...alphas(later).slice(-64))).toBe(0);
  });

  test("heartquake has a clear sky over opaque water, with a pass too", async () => {
    const preset = {
      effect: "heartquake",
      smooth,
      width: 64,
      height: 40,
      params: { sky: "transparent", splashes: [] },
      post: [{ effect: "ripple" }],
    };
    const column = alphas((await rgbaFrames(preset, [1]))[0]).filter((_, pixel) => pixel % 64 === 2);
    expect(column[2]).toBe(0);
    expect(column[15]).toBe(0);
    expect(column[30]).toBe(255);
    expect(column[39]).toBe(255);
  });

  test("PNG, APNG, WebP and WebM keep soft alpha", async () => {
    const { box, wanted } = await rendered({ ...SWAYING, smooth }, "d/", "a.apng", "a.webp", "a.webm");
    expect(Buffer.concat(box.list("d").map((name) => PNG.sync.read(box.read(`d/${name}`)).data)).equals(wanted)).toBe(
      true,
    );
    expect(decodeVideo(box.path("a.apng")).rgba.equals(wanted)).toBe(true);
    expect(alphas(await animated(box.read("a.webp")))).toEqual(alphas(wanted));
    const webm = pixelsOf(decodeVideo(box.path("a.webm"), "-c:v", "libvpx-vp9").rgba);
    const errors = alphas(wanted).map((alpha, pixel) => Math.abs(alpha - webm[pixel][3]));
    expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeLessThan(2);
    expect(webm.filter((pixel) => pixel[3] > 40 && distance(pixel, ORANGE) > 25)).toEqual([]);
  });

  test.each(sampled([{}, { lossy: 200 }, { maxSize: 1000 }, { palette: "grey" }]))(
    "a GIF with %j is cut at half, with no trail",
    async (keys) => {
      const { box, wanted } = await rendered({ ...SWAYING, smooth, ...keys }, "a.gif");
      const cut = (rgba, frame) =>
        alphas(rgba.subarray(frame * 12_288, (frame + 1) * 12_288))
          .map((alpha) => Number(alpha >= 128))
          .join("");
      const shapes = (rgba) => Array.from({ length: rgba.length / 12_288 }, (_, frame) => cut(rgba, frame));
      const shown = shapes(await animated(box.read("a.gif")));
      expect(shapes(decodeVideo(box.path("a.gif")).rgba)).toEqual(shown);
      if (keys.maxSize) expect(shapes(wanted)).toEqual(expect.arrayContaining(shown));
      else expect(shown).toEqual(shapes(wanted));
    },
  );

  test("matte colours a GIF's edges, and all that is clear in an MP4", async () => {
    const { box, wanted, warnings } = await rendered({ ...SWAYING, smooth, matte: "#0000ff" }, "a.gif", "a.mp4");
    const gif = pixelsOf(await animated(box.read("a.gif")));
    const overBlue = (alpha) =>
      ORANGE.map((value, channel) => (value * alpha + [0, 0, 255][channel] * (255 - alpha)) / 255);
    expect(alphas(wanted).filter((alpha, pixel) => alpha >= 128 && distance(gif[pixel], overBlue(alpha)) > 4)).toEqual(
      [],
    );
    expect(distance(decodeVideo(box.path("a.mp4")).rgb, [0, 0, 255])).toBeLessThan(8);
    expect(warnings).toEqual([expect.stringMatching(/a\.mp4: .*no transparency/)]);
  });
});

test("a snapshot sees alpha, and a sheet shows it as chequers", async () => {
  const box = sandbox({ "a.png": makePng(64, 48, () => [0, 0, 0, 0]), "a.json": { ...SWAYING, frames: 1 } });
  await box.run("snapshot a.json");
  expect(JSON.parse(box.text("__snapshots__/a/snapshot.json")).frames).toEqual([hashOf(Buffer.alloc(64 * 48 * 4))]);
  await box.run("sheet a.json -o s.png");
  expect(decodePng(box.read("s.png")).rgb.includes(Buffer.from("cccccc999999", "hex"))).toBe(true);
  box.write(
    "a.png",
    makePng(64, 48, () => [0, 0, 0, 9]),
  );
  expect((await box.run("snapshot a.json")).status).toBe(1);
});

test.each([
  [{ effect: "fluid", params: { view: "floor", background: "transparent" } }, /only the flat view/],
  [{ effect: "ripple", params: { padding: 100 } }, /leaves nothing/],
])("%j is refused", async (preset, message) => expect((await refusal(preset)).message).toMatch(message));
