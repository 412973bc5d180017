import sharp from "sharp";
import { checkPreset, frames } from "../../dist/index.js";

/** A built-in picture with seeded grain, which makes it as hard to compress as a photo. */
async function generated() {
  const preset = await checkPreset({ effect: "ripple", params: { splashes: [] } });
  const { value: frame } = await frames(preset).next();
  const pixels = new Uint8ClampedArray(frame.rgba());
  for (let at = 0, state = 1; at < pixels.length; at++) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    if (at % 4 < 3) pixels[at] += (state >>> 29) - 4;
  }
  return sharp(pixels, { raw: { width: 320, height: 200, channels: 4 } });
}

export async function writePicture(source, path) {
  const picture = source ? sharp(source).rotate().resize(320, 200) : await generated();
  await picture.removeAlpha().png().toFile(path);
}
