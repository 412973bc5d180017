import { join } from "node:path";
import { PNG } from "pngjs";
import sharp from "sharp";
import { expect, test } from "vitest";
import { ROOT, rgbaFrames, sandbox } from "../../support/index.js";
import { makeForest } from "../../support/scenes.js";

const beach = await rgbaFrames({ extends: "sea", width: 600, height: 400, params: { strength: 0 } }, [0]);
const picture = () => sharp(beach[0], { raw: { width: 600, height: 400, channels: 4 } }).png();
const BEACH = await picture().toBuffer();
const MASK = {
  method: "model",
  land: [
    [
      [0.3, 0.5],
      [0.35, 0.5],
    ],
  ],
  water: [{ points: [[0.9, 0.9]], width: 20, exact: true }],
};

function maskOf(png, flags = "") {
  const box = sandbox({ "a.png": png });
  const { stderr } = box.spawn(`mask sea --image a.png --set params.mask.method=model -o m.png${flags}`);
  const { width, height, data } = PNG.sync.read(box.read("m.png"));
  return { stderr, data, at: (x, y) => data[4 * (Math.floor(y * height) * width + Math.floor(x * width))] };
}

test("it finds the sea and not the sky, with the same bits on any number of threads", () => {
  const [one, many] = [maskOf(BEACH, " --jobs 1"), maskOf(BEACH, " --jobs 3")];
  expect([one.at(0.3, 0.5), one.at(0.5, 0.1), one.at(0.95, 0.97)]).toEqual([255, 0, 0]);
  expect(one.data.equals(many.data)).toBe(true);
});

test("bars stay still, and a tilted sea is found", async () => {
  const barred = maskOf(await picture().extend({ top: 200, bottom: 200, background: "#2860a0" }).toBuffer());
  expect([0.1, 0.3, 0.5, 0.9].map((y) => barred.at(0.3, y))).toEqual([0, 0, 255, 0]);
  const turned = await picture().rotate(8).toBuffer();
  const tilted = maskOf(await sharp(turned).extract({ left: 75, top: 90, width: 500, height: 300 }).toBuffer());
  expect([tilted.at(0.4, 0.5), tilted.at(0.8, 0.1)]).toEqual([255, 0]);
});

test("it says when it finds no water", () => {
  expect(maskOf(makeForest()).stderr).toContain("no water was found in a.png");
});

test("the file that `mask` writes draws exactly the same frames, at any size and in any effect", async () => {
  const box = sandbox({ "a.png": BEACH });
  for (const [base, width, params] of [
    [
      "sea",
      300,
      {
        horizon: 0.3,
        calmGreys: true,
        shore: [
          [
            [0, 0.85],
            [0.9, 0.55],
          ],
        ],
      },
    ],
    ["lake-photo", 900, { horizon: 0.3, calmGreys: true }],
    [
      "river",
      330,
      {
        horizon: 0.2,
        calmGreys: true,
        arrows: [
          [
            [0.2, 0.45],
            [0.5, 0.5],
          ],
        ],
      },
    ],
    ["ripple-rain", 240, {}],
  ]) {
    const size = { width, height: Math.round(0.6 * width), design: { width: 800, height: 800 } };
    const presetOf = (mask) => ({
      extends: base,
      ...size,
      coordinates: "picture",
      params: { image: "a.png", ...params, mask },
    });
    const frameOf = async (mask) => (await rgbaFrames(presetOf(mask), [9], { cwd: box.root }))[0];
    box.write("a.json", presetOf(MASK));
    box.spawn("mask a.json -o m.png");
    expect((await frameOf(MASK)).equals(await frameOf("m.png")), base).toBe(true);
  }
});

test("a caption over the sea stays still, and the water beside it moves", async () => {
  const fontfile = join(ROOT, "node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf");
  const text = { text: '<span foreground="white">Open daily</span>', font: "DejaVu Sans 22", fontfile, rgba: true };
  const input = await sharp({ text }).png().toBuffer();
  const { at } = maskOf(
    await picture()
      .composite([{ input, left: 60, top: 190 }])
      .toBuffer(),
  );
  expect([at(0.12, 0.5), at(0.2, 0.5), at(0.5, 0.5)]).toEqual([0, 0, 255]);
});
