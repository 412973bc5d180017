import fc from "fast-check";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { gif } from "../../src/encode/gif/index.js";
import { random } from "../../src/maths/noise.js";
import { enlarge, toRgb, toRgba } from "../../src/raster/bitmap.js";
import { orderedQueue } from "../../src/render/queue.js";
import { createPool } from "../../src/threads/pool.js";
import { decodeGif, psnr } from "../support/decode.js";
import { play, seeded } from "../support/index.js";

const GREYS = Array.from({ length: 256 }, (_, i) => [i, i, i]);

async function encode(frames, width, more) {
  const clip = {
    width,
    height: frames[0].length / width,
    scale: [1, 1],
    palette: GREYS,
    frames: frames.length,
    fps: 25,
    plays: 0,
    lossy: 0,
    ...more,
  };
  const parts = [];
  const encoder = gif.open(
    clip,
    { write: (bytes) => void parts.push(Buffer.from(bytes)) },
    { inParallel: (...args) => orderedQueue(createPool(1), "gif", ...args) },
  );
  for (const frame of frames) await encoder.write(Uint8Array.from(frame));
  await encoder.finish();
  const scaled = frames.map((bytes) => enlarge(Uint8Array.from(bytes), width, ...clip.scale));
  return {
    bytes: Buffer.concat(parts),
    wanted: Buffer.concat(scaled.map((frame) => toRgb(toRgba(frame, clip.palette)))),
  };
}

/** libvips's decoder is stricter than omggif, so both are asked. */
async function decodeTwice(bytes) {
  const { frames } = decodeGif(bytes);
  const strict = await sharp(bytes, { animated: true }).removeAlpha().raw().toBuffer();
  expect(strict.equals(Buffer.concat(frames))).toBe(true);
  return Buffer.concat(decodeGif(bytes, 4).frames);
}

/** Frames of runs of random colours, where each pixel changes with some chance. */
function noise(seed, count, length, colours, change, run = 1) {
  const frames = [];
  for (let frame = 0; frame < count; frame++) {
    const fresh = (pixel) => random(seed, frame, Math.floor(pixel / run)) * colours;
    frames.push(
      new Uint8Array(length).map((_, pixel) =>
        frame > 0 && random(~seed, frame, pixel) >= change ? frames[frame - 1][pixel] : fresh(pixel),
      ),
    );
  }
  return frames;
}

const side = fc.integer({ min: 1, max: 130 });
const clips = fc.record({
  ...{ seed: fc.integer(), width: side, height: side, count: fc.integer({ min: 1, max: 4 }) },
  colours: fc.constantFrom(1, 2, 3, 4, 5, 16, 17, 127, 128, 129, 255, 256),
  change: fc.constantFrom(0, 0.001, 0.1, 0.6, 1),
  run: fc.constantFrom(1, 2, 9, 5000),
  scale: fc.constantFrom([1, 1], [2, 3]),
  wholePalette: fc.boolean(),
});
const encodeClip = ({ seed, width, height, count, colours, change, run, scale, wholePalette }, lossy = 0) =>
  encode(noise(seed, count, width * height, colours, change, run), width, {
    scale,
    lossy,
    palette: wholePalette ? GREYS : GREYS.slice(0, colours),
  });

describe("exact frames", () => {
  test("any clip decodes to its pixels", async () => {
    const property = fc.asyncProperty(clips, async (clip) => {
      const { bytes, wanted } = await encodeClip(clip);
      expect((await decodeTwice(bytes)).equals(wanted)).toBe(true);
    });
    await fc.assert(property, seeded(150));
  });

  // No pair of neighbours repeats, so each pixel takes a code, and the picture ends exactly at each boundary.
  const pairs = [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31, 33].flatMap((step) =>
    GREYS.map((_, i) => (i * step) & 255),
  );
  test.each([254, 766, 1790, 3838, 3902])("a picture may end on either side of code %i", async (boundary) => {
    for (let length = boundary - 2; length <= boundary + 4; length++) {
      const frame = pairs.slice(0, length);
      const { bytes, wanted } = await encode([frame.map((index) => index ^ 1), frame], length);
      expect((await decodeTwice(bytes)).equals(wanted)).toBe(true);
    }
  });

  test("a dictionary that is kept when full, and then reset, still decodes", async () => {
    const frames = [0, 1].map((seed) =>
      Buffer.concat([...noise(seed, 1, 90_000, 3, 1), ...noise(seed, 1, 30_000, 200, 1)]),
    );
    const { bytes, wanted } = await encode(frames, 400);
    expect((await decodeTwice(bytes)).equals(wanted)).toBe(true);
  });

  test.each([40_000, 40_401])("a busy picture of %i pixels, which is coded by halves, decodes", async (pixels) => {
    const frames = [1, 2].map((seed) => noise(seed, 1, pixels, 256, 1)[0]);
    const { bytes, wanted } = await encode(frames, Math.sqrt(pixels));
    expect((await decodeTwice(bytes)).equals(wanted)).toBe(true);
  });

  test("only what changed is stored, and identical frames merge", async () => {
    const [first] = noise(1, 1, 400, 256, 1);
    const second = first.with(65, first[65] ^ 1).with(87, first[87] ^ 1);
    const { blocks, delays } = decodeGif((await encode([first, first, second, second, second], 20)).bytes);
    expect(delays).toEqual([8, 12]);
    expect(blocks[1]).toMatchObject({ x: 5, y: 3, width: 3, height: 2 });
  });
});

describe("timing", () => {
  test("rounding is carried from frame to frame", async () => {
    expect(decodeGif((await encode(noise(1, 6, 9, 256, 1), 3, { fps: 30 })).bytes).delays).toEqual([3, 4, 3, 3, 4, 3]);
  });

  test("a still longer than one delay can hold is split", async () => {
    const { delays, frames } = decodeGif((await encode(Array(8).fill([7]), 1, { fps: 0.01 })).bytes);
    expect(delays.reduce((sum, delay) => sum + delay)).toBe(80_000);
    expect(frames.map((frame) => frame[0])).toEqual([7, 7]);
  });

  test.each([
    [0, 0],
    [1, null],
    [3, 2],
  ])("%i plays are %s repeats", async (plays, repeats) => {
    expect(decodeGif((await encode([[0], [1]], 1, { plays })).bytes).repeats).toBe(repeats);
  });
});

describe("lossy frames", () => {
  test("any clip decodes, and no pixel is ever off by more than the bound", async () => {
    const property = fc.asyncProperty(clips, fc.constantFrom(1, 20, 200), async (clip, lossy) => {
      const { bytes, wanted } = await encodeClip(clip, lossy);
      const shown = await decodeTwice(bytes);
      expect(shown.length).toBe(wanted.length);
      // A squared RGB error of 15 for each unit; and one step more where two of 256 colours were merged.
      expect(shown.reduce((worst, value, at) => Math.max(worst, Math.abs(value - wanted[at])), 0)).toBeLessThanOrEqual(
        Math.sqrt(5 * lossy) + 1,
      );
    });
    await fc.assert(property, seeded(60));
  });

  test.each([1, 12])("across runs the bound holds, where one pixel in %i drifts slowly", async (share) => {
    const frames = Array.from({ length: 160 }, (_, frame) =>
      new Uint8Array(96).map((_, pixel) => (pixel % share === 0 ? frame + (pixel & 7) : pixel)),
    );
    const { bytes, wanted } = await encode(frames, 12, { lossy: 20, palette: GREYS.slice(0, 200) });
    const shown = await decodeTwice(bytes);
    expect(shown.reduce((worst, value, at) => Math.max(worst, Math.abs(value - wanted[at])), 0)).toBeLessThanOrEqual(
      10,
    );
  });

  test("more loss gives a smaller, less exact file", async () => {
    const { indices, palette } = await play({ effect: "underwater", width: 160, height: 100, frames: 6 });
    const [exact, slight, heavy] = await Promise.all(
      [0, 20, 200].map((lossy) => encode(indices, 160, { palette, lossy })),
    );
    const [good, poor] = [slight, heavy].map(({ bytes, wanted }) =>
      psnr(Buffer.concat(decodeGif(bytes, 4).frames), wanted),
    );
    expect(slight.bytes.length).toBeLessThan(0.8 * exact.bytes.length);
    expect(heavy.bytes.length).toBeLessThan(0.7 * slight.bytes.length);
    expect(good).toBeGreaterThan(34);
    expect(poor).toBeLessThan(good - 5);
  });
});
