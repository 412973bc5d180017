import fc from "fast-check";
import { expect, test } from "vitest";
import { enlarge, paintPicture, toRgb, toRgba } from "../../src/raster/bitmap.js";
import { nearestIn } from "../../src/raster/nearest.js";
import { fitPalette, palettise } from "../../src/raster/palettise.js";
import { changedRect } from "../../src/raster/rect.js";
import { psnr, withoutAlpha } from "../support/decode.js";
import { seeded } from "../support/index.js";

const colour = fc.tuple(fc.nat(255), fc.nat(255), fc.nat(255));

test("the nearest colour is the one that a full search finds", () => {
  const property = fc.property(
    fc.array(colour, { minLength: 1, maxLength: 256, size: "max" }),
    colour,
    (palette, wanted) => {
      const distances = palette.map((entry) => entry.reduce((sum, value, i) => sum + (value - wanted[i]) ** 2, 0));
      expect(nearestIn(palette)(...wanted)).toBe(distances.indexOf(Math.min(...distances)));
    },
  );
  fc.assert(property, seeded(300));
});

test.each(["none", "ordered"])("a picture of 256 colours keeps them exactly, with dither %s", (dither) => {
  const picture = paintPicture({ width: 16, height: 16 }, (x, y) => [x, y, (x * y) % 7]);
  const palette = fitPalette(picture);
  expect(Buffer.from(toRgb(toRgba(palettise(picture, palette, dither).bytes, palette)))).toEqual(
    withoutAlpha(picture.data),
  );
});

test("a dark, smooth gradient gets a close palette", () => {
  const picture = paintPicture({ width: 200, height: 100 }, (x, y) => [x / 6, y / 4, 20 + (x + y) / 20]);
  const palette = fitPalette(picture);
  expect(psnr(toRgb(toRgba(palettise(picture, palette).bytes, palette)), withoutAlpha(picture.data))).toBeGreaterThan(
    48,
  );
});

test("ordered dither keeps the mean brightness between two colours", () => {
  const mono = [0, 255].map((level) => [level, level, level]);
  const { bytes } = palettise(
    paintPicture({ width: 8, height: 8 }, () => [64, 64, 64]),
    mono,
    "ordered",
  );
  expect(bytes.filter(Boolean)).toHaveLength(16);
});

test("enlarging repeats pixels by each factor", () => {
  const large = enlarge(Uint8Array.of(1, 2, 3, 4), 2, 2, 3);
  expect(large.join("")).toBe("112211221122334433443344");
});

test("the changed rectangle is the tightest", () => {
  const property = fc.property(fc.array(fc.tuple(fc.nat(8), fc.nat(6)), { minLength: 1, maxLength: 4 }), (points) => {
    const after = new Uint8Array(63);
    for (const [x, y] of points) after[y * 9 + x] = 1;
    const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
    const [x, y] = [Math.min(...xs), Math.min(...ys)];
    expect(changedRect(new Uint8Array(63), after, 9)).toEqual({
      x,
      y,
      width: Math.max(...xs) - x + 1,
      height: Math.max(...ys) - y + 1,
    });
  });
  fc.assert(property, seeded(200));
});
