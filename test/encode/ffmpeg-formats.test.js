import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { hasEncoder } from "../../src/ffmpeg/locate.js";
import { psnr } from "../support/decode.js";
import { decodeVideo, longTest, play, sandbox } from "../support/index.js";
import { FFMPEG } from "../support/video.js";

const SMALL = { effect: "fluid", width: 48, height: 30, frames: 5, params: { speed: 5 } };
const small = (more) => sandbox({ "a.json": { ...SMALL, ...more } });
const sum = (values) => values.reduce((total, value) => total + value, 0);

describe(`through ${FFMPEG}`, () => {
  const ffmpeg = FFMPEG;
  test.each(["mp4", "webm"])(
    "%s has every frame, is tagged BT.709, returns orange, and pads an odd size",
    async (format) => {
      const box = small({ width: 131, height: 77, frames: 7, palette: [[255, 110, 0]] });
      expect((await box.run(["render", "a.json", "-o", `a.${format}`, "--ffmpeg", ffmpeg])).status).toBe(0);
      const { rgb, about } = decodeVideo(box.path(`a.${format}`));
      expect(about).toMatch(/yuv420p\(tv, bt709.*132x78/);
      expect(about).toContain("iec61966-2-1");
      expect(about).toContain("Duration: 00:00:00.28");
      expect(rgb.length).toBe(7 * 132 * 78 * 3);
      expect(rgb.every((value, at) => Math.abs(value - [255, 110, 0][at % 3]) <= 3)).toBe(true);
    },
  );

  test("an MP4 shows the frames, and has its index at the front", async () => {
    const box = small({ palette: "grey" });
    await box.run(["render", "a.json", "-o", "a.mp4", "--ffmpeg", ffmpeg]);
    expect(
      psnr(decodeVideo(box.path("a.mp4")).rgb, Buffer.concat((await play({ ...SMALL, palette: "grey" })).rgb)),
    ).toBeGreaterThan(30);
    expect(box.read("a.mp4").indexOf("moov")).toBeLessThan(box.read("a.mp4").indexOf("mdat"));
  });

  test("WebP is exact, and lasts its full time though it ends on a still", async () => {
    const preset = {
      ...SMALL,
      frames: 10,
      fps: 30,
      plays: 3,
      keyframes: {
        speed: [
          { frame: 0, value: 9 },
          { frame: 3, value: 0, ease: "step" },
        ],
      },
    };
    const box = sandbox({ "a.json": preset });
    await box.run(["render", "a.json", "-o", "a.webp", "--ffmpeg", ffmpeg]);
    const image = sharp(box.read("a.webp"), { animated: true });
    const { delay, loop } = await image.metadata();
    expect(sum(delay)).toBe(333);
    expect(loop).toBe(3);
    // The packaged ffmpeg for Windows lacks the encoder that merges equal frames.
    const kept = hasEncoder({ path: ffmpeg }, "libwebp_anim") ? 4 : 10;
    expect(await image.removeAlpha().raw().toBuffer()).toEqual(Buffer.concat((await play(preset)).rgb.slice(0, kept)));
  });
});

test.each(["mp4", "webm", "mov", "webp"])(
  "the size that is reported for an odd %s is the file's own",
  async (format) => {
    const box = sandbox();
    const [{ width, height }] = JSON.parse(
      (await box.run(`render fluid --size 33x21 --frames 1 -o a.${format} --json`)).stdout,
    ).outputs;
    expect(decodeVideo(box.path(`a.${format}`)).rgba).toHaveLength(4 * width * height);
  },
);

longTest("a seamless MP4 of calm water has no tick at its seam", async () => {
  const box = sandbox();
  await box.run([..."render lake --size 640x400 -o a.mp4 --ffmpeg".split(" "), FFMPEG]);
  const { rgb } = decodeVideo(box.path("a.mp4"));
  const length = 640 * 400 * 3;
  const steps = Array.from({ length: 100 }, (_, frame) => {
    let total = 0;
    for (let at = 1; at < length; at += 3)
      total += Math.abs(rgb[frame * length + at] - rgb[((frame + 1) % 100) * length + at]);
    return total;
  });
  expect(steps[99] / steps.toSorted((a, b) => a - b)[50]).toBeLessThan(1.4);
});

test("only a whole loop gets the seam's extra bits", async () => {
  const box = sandbox();
  await box.run("render fluid --size 32x20 --frames 80 -o whole.mp4");
  await box.run("render fluid --size 32x20 --frames 80 --frame 10-69 -o part.mp4");
  expect(["whole.mp4", "part.mp4"].map((name) => box.read(name).includes("zones="))).toEqual([true, false]);
});
