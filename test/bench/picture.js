import { copyFileSync } from "node:fs";
import sharp from "sharp";
import { checkPreset, frames } from "../../dist/index.js";

/** A built-in picture with seeded grain, which makes it as hard to compress as a photo. */
async function generated(width, height) {
  const preset = await checkPreset({ effect: "ripple", width, height, params: { splashes: [] } });
  const { value: frame } = await frames(preset).next();
  const pixels = new Uint8ClampedArray(frame.rgba());
  for (let at = 0, state = 1; at < pixels.length; at++) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    if (at % 4 < 3) pixels[at] += (state >>> 29) - 4;
  }
  return sharp(pixels, { raw: { width, height, channels: 4 } });
}

/** picture.png has the framebuffer's size, so that both sides of the main case start alike. photo.jpg is large. */
export async function writePictures(source) {
  const picture = source ? sharp(source).rotate().resize(320, 200) : await generated(320, 200);
  await picture.removeAlpha().png().toFile("picture.png");
  if (source) copyFileSync(source, "photo.jpg");
  else await (await generated(1280, 800)).removeAlpha().jpeg().toFile("photo.jpg");
}
