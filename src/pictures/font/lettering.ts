import type { Warn } from "../../errors.js";
import type { Plane, Size } from "../../raster/bitmap.js";
import { strokeDots } from "./strokes.js";
import { typeset } from "./typeset.js";

/** Text that has been set, and can be drawn at any size. It is measured in dots, of which a capital is 7 high. */
export interface Lettering extends Size {
  /** The dots themselves, from 0 to 255, where the font is the built-in one. */
  readonly dots?: Plane;
  /** Coverage from 0 to 255, with `across` by `down` pixels to a dot. The text leans by `slant` columns a row. */
  draw(across: number, down: number, slant: number): Plane;
}

export interface Text {
  readonly text: string;
  readonly font?: string;
  readonly weight?: number;
}

/** Sets text in a font file, or without one in the built-in font. */
export async function openLettering({ text, font, weight }: Text, warn: Warn): Promise<Lettering> {
  if (font !== undefined) return (await import("./font-file.js")).setInFontFile(text, font, weight, warn);
  if (weight !== undefined) warn('the built-in font has only one weight, so "weight" has no effect without "font"');
  const dots = typeset(text);
  return {
    width: dots.width,
    height: dots.height,
    dots: { ...dots, bytes: dots.bytes.map((dot) => dot * 255) },
    draw: (across, down, slant) => strokeDots(dots, across, down, slant),
  };
}
