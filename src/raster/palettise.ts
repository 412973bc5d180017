import { clamp, magnitude } from "../maths/scalar.js";
import type { Picture, Plane } from "./bitmap.js";
import { distanceSquared, PALETTE_SIZE, type Palette, type Rgb, whole } from "./colour.js";
import { type Dither, threshold } from "./dither.js";
import { distinctColours, histogram, sample, withoutRepeats } from "./histogram.js";
import { nearestIn } from "./nearest.js";
import { quantise } from "./quantise.js";

/** A change of light that an effect will apply to a picture's colours, and how much it matters beside them. */
export interface Shade {
  readonly apply: (colour: Rgb) => Rgb;
  readonly weight: number;
}

/** How an effect will light a picture. */
export interface Lighting {
  /** What becomes of a colour where nothing happens. By default, nothing. */
  readonly rest?: (colour: Rgb) => Rgb;
  readonly shades: readonly Shade[];
}

/** A palette for a picture. One with few enough colours keeps them exactly. */
export function fitPalette(picture: Picture, count = PALETTE_SIZE): Rgb[] {
  return distinctColours(picture, count) ?? quantise(histogram(picture), count);
}

/** A palette for a picture and its shades. Where its own colours fit they stay exact, and the shades get what is left. */
export function fitLitPalette(picture: Picture, { rest = (colour) => colour, shades }: Lighting): Rgb[] {
  const exact = distinctColours(picture);
  const plain = histogram(picture);
  // Shading a palette's worth of colours is as good as shading them all, and far quicker.
  const main = exact ?? quantise(plain);
  const nearest = nearestIn(main);
  const shares = new Float64Array(main.length);
  for (const { red, green, blue, weight } of plain) shares[nearest(red, green, blue)] += weight;
  // A colour that covers little, such as lettering, still needs shades of its own hue.
  const roots = shares.map((share) => Math.sqrt(share * Math.sqrt(share)) + 1e-5);
  const total = roots.reduce((sum, root) => sum + root, 0);
  const shaded = shades.flatMap(({ apply, weight }) =>
    main.map((colour, index) => sample(whole(apply(colour)), (weight * roots[index]) / total)),
  );
  if (exact) return quantise(shaded, PALETTE_SIZE, withoutRepeats(exact.map(rest)));
  return quantise([
    ...plain.map(({ red, green, blue, weight }) => sample(rest([red, green, blue]), weight)),
    ...shaded,
  ]);
}

/** The usual step between neighbouring palette colours, in each channel. Dither has to span it. */
export function ditherSpread(palette: Palette): number {
  const gaps = palette.map((colour) =>
    Math.min(
      442,
      ...palette.map((other) => magnitude(colour[0] - other[0], colour[1] - other[1], colour[2] - other[2]) || 442),
    ),
  );
  return gaps.sort((a, b) => a - b)[gaps.length >> 1] / Math.sqrt(palette.length > 16 ? 1 : 3);
}

/** A picture as indices. A colour that the palette holds is kept, with or without dither. */
export function palettise({ width, height, data }: Picture, palette: Palette, dither: Dither = "none"): Plane {
  const nearest = nearestIn(palette);
  const spread = dither === "ordered" ? ditherSpread(palette) : 0;
  const bytes = new Uint8Array(width * height);
  for (let pixel = 0; pixel < bytes.length; pixel++) {
    const red = data[pixel * 4];
    const green = data[pixel * 4 + 1];
    const blue = data[pixel * 4 + 2];
    const index = nearest(red, green, blue);
    bytes[pixel] = index;
    if (spread === 0) continue;
    const found = palette[index];
    if (found[0] === red && found[1] === green && found[2] === blue) continue;
    const push = Math.round((threshold(pixel % width, Math.floor(pixel / width)) - 0.5) * spread);
    bytes[pixel] = nearest(clamp(red + push, 0, 255), clamp(green + push, 0, 255), clamp(blue + push, 0, 255));
  }
  return { width, height, bytes };
}

/** The other entry whose colour is closest to that at `index`, and the square of their distance. */
export function nearestOtherEntry(palette: Palette, index: number): { nearest: number; distance: number } {
  const distances = palette.map((colour, other) =>
    other === index ? Infinity : distanceSquared(colour, palette[index]),
  );
  const distance = Math.min(...distances);
  return { nearest: distances.indexOf(distance), distance };
}

/** Gives the two closest entries the same colour, which frees one at the least cost. */
export function withClosestPairMerged(palette: Palette): Palette {
  let best = { distance: Infinity, from: 0, to: 0 };
  for (let from = 1; from < palette.length; from++) {
    for (let to = 0; to < from; to++) {
      const distance = distanceSquared(palette[from], palette[to]);
      if (distance < best.distance) best = { distance, from, to };
    }
  }
  return palette.with(best.from, palette[best.to]);
}

export function withoutClosestColour(palette: Palette): Palette {
  return withoutRepeats(withClosestPairMerged(palette));
}
