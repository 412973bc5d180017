// The palette that a preset states, and the indices of its picture.

import { loadEffect } from "../effects/registry.js";
import { InputError, UsageError, type Warn } from "../errors.js";
import { displayPath } from "../files/paths.js";
import { TRANSPARENT } from "../pictures/fit.js";
import type { Indexed } from "../pictures/indexed/pixels.js";
import type { Pictures } from "../pictures/load.js";
import { PALETTES } from "../pictures/palettes.js";
import { isExplicit, OWN_PALETTE, type Preset } from "../preset/preset.js";
import type { Palette } from "../raster/colour.js";

/** The reference of the effect's still picture, if it has one. */
export async function pictureIn({ effect, params, video }: Preset): Promise<string | undefined> {
  const value = params[(await loadEffect(effect)).pictureKey ?? ""];
  return typeof value === "string" && value !== TRANSPARENT && !video ? value : undefined;
}

export async function indicesOf(preset: Preset, pictures: Pictures): Promise<Indexed | undefined> {
  const reference = await pictureIn(preset);
  return reference === undefined ? undefined : pictures.openIndexed(reference);
}

/** The palette that a preset gives by a name, a list or a file. */
export async function givenPalette({ palette }: Preset, warn: Warn): Promise<Palette | undefined> {
  if (typeof palette !== "string") return palette;
  if (palette === OWN_PALETTE) return undefined;
  if (Object.hasOwn(PALETTES, palette)) return PALETTES[palette].build();
  return (await import("../pictures/palette-file.js")).readPalette(palette, warn);
}

export async function statedPalette(preset: Preset, pictures: Pictures, warn: Warn): Promise<Palette | undefined> {
  if (preset.palette !== OWN_PALETTE) return givenPalette(preset, warn);
  const indexed = await indicesOf(preset, pictures);
  if (indexed) return indexed.palette;
  const reference = await pictureIn(preset);
  const rule = `"palette": "${OWN_PALETTE}" needs an indexed PNG, GIF, BMP, PCX or TGA, or a WAD's texture`;
  if (reference === undefined) throw new UsageError(`${rule}, and this preset has no such picture`);
  throw new InputError(
    displayPath(reference),
    `this picture has no palette; ${rule}; leave "palette" out to have one fitted`,
  );
}

/** A picture that brings its own palette brings its transparency too, unless the preset states a background. */
export async function withOwnTransparency(preset: Preset, pictures: Pictures): Promise<Preset> {
  const { palette, params } = preset;
  if (palette !== OWN_PALETTE || !("background" in params) || isExplicit(preset, (key) => key === "params.background"))
    return preset;
  const { bytes, alphas } = (await indicesOf(preset, pictures)) ?? {};
  const isSeeThrough = alphas && bytes?.some((index) => alphas[index] < 255);
  return isSeeThrough ? { ...preset, params: { ...params, background: TRANSPARENT } } : preset;
}

/** The picture's transparent entry, if `palette` is the picture's own. */
export async function transparentEntryOf(
  preset: Preset,
  pictures: Pictures,
  palette: Palette,
): Promise<number | undefined> {
  const indexed = await indicesOf(preset, pictures);
  const entry = indexed?.alphas?.indexOf(0) ?? -1;
  return entry >= 0 && String(indexed?.palette) === String(palette) ? entry : undefined;
}
