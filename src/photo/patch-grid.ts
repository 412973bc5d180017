// What a photo shows, patch by patch, by the model's probes and by plain measures. Places count in patches.

import { brightness, type Plane, type Size } from "../raster/bitmap.js";
import type { Point } from "../raster/polygon.js";
import { floodFill } from "../water/mask/flood-fill.js";
import { logitsOf, type Probes } from "../water/mask/model/probes.js";
import type { Survey } from "../water/mask/model/survey.js";

export const KINDS = ["waves", "still", "running"] as const;
export type Kind = (typeof KINDS)[number];

export interface Patch extends Readonly<Record<Kind | "above" | "sand" | "fall", number>> {
  readonly index: number;
  readonly centre: Point;
  /** The share of the patch that is water. The keys named after probes hold log-odds. */
  readonly water: number;
  /** The mean share of the motion that its water gets. */
  readonly confidence: number;
  /** The structure tensor of its water: the mean products of the brightness gradients, which are in levels a pixel. */
  readonly slopes: readonly [xx: number, xy: number, yy: number];
}

export interface PatchGrid extends Size {
  readonly patches: readonly Patch[];
  /** The photo's brightness and its water, on a finer grid over the same area. */
  readonly light: Plane;
  readonly wet: Uint8Array;
  /** 1 on water. */
  wetAt(point: Point): number;
  /** To normalised coordinates of the whole photo, rounded as a person would write them. */
  onPhoto(point: Point): [x: number, y: number];
}

export function patchGridOf({ features, coarse, wet, confidence }: Survey, probes: Probes, photo: Size): PatchGrid {
  const { width, height, area } = features;
  const light = brightness(coarse);
  const sums = Array.from({ length: width * height }, () => ({
    pixels: 0,
    wet: 0,
    confidence: 0,
    xx: 0,
    xy: 0,
    yy: 0,
  }));
  for (let y = 0, at = 0; y < light.height; y++) {
    for (let x = 0; x < light.width; x++, at++) {
      const sum = sums[Math.floor((y * height) / light.height) * width + Math.floor((x * width) / light.width)];
      sum.pixels++;
      sum.wet += wet[at];
      sum.confidence += wet[at] * confidence[at];
      if (
        !(wet[at - 1] && wet[at + 1] && wet[at - light.width] && wet[at + light.width]) ||
        x === 0 ||
        x === light.width - 1
      )
        continue;
      const across = (light.bytes[at + 1] - light.bytes[at - 1]) / 2;
      const down = (light.bytes[at + light.width] - light.bytes[at - light.width]) / 2;
      sum.xx += across * across;
      sum.xy += across * down;
      sum.yy += down * down;
    }
  }
  const [waves, still, running, above, sand, fall] = ([...KINDS, "above", "sand", "fall"] as const).map((name) =>
    logitsOf(features, probes[name]),
  );
  const patches = sums.map(
    (sum, index): Patch => ({
      ...{ index, waves: waves[index], still: still[index], running: running[index] },
      ...{ above: above[index], sand: sand[index], fall: fall[index] },
      centre: [(index % width) + 0.5, Math.floor(index / width) + 0.5],
      water: sum.wet / (sum.pixels || 1),
      confidence: sum.confidence / (sum.wet || 1),
      slopes: [sum.xx / (sum.wet || 1), sum.xy / (sum.wet || 1), sum.yy / (sum.wet || 1)],
    }),
  );
  const rounded = (value: number) => Math.round(1000 * value) / 1000;
  const onPhoto: PatchGrid["onPhoto"] = ([x, y]) => [
    rounded((area.x + (x * area.width) / width) / photo.width),
    rounded((area.y + (y * area.height) / height) / photo.height),
  ];
  const wetAt = ([x, y]: Point) =>
    x < 0 || x >= width
      ? 0
      : (wet[Math.floor((y * light.height) / height) * light.width + Math.floor((x * light.width) / width)] ?? 0);
  return { width, height, patches, light, wet, wetAt, onPhoto };
}

export function meanOf<Item>(items: readonly Item[], value: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + value(item), 0) / (items.length || 1);
}

/** The mean over the water of some patches. */
export function meanOverWater(patches: readonly Patch[], value: (patch: Patch) => number): number {
  return meanOf(patches, (patch) => patch.water * value(patch)) / (meanOf(patches, ({ water }) => water) || 1);
}

export function kindOf(patches: readonly Patch[]): Kind {
  const odds = (kind: Kind) => meanOverWater(patches, (patch) => patch[kind]);
  return KINDS.reduce((best, kind) => (odds(kind) > odds(best) ? kind : best));
}

/** Some patches, in groups that touch. The largest comes first. */
export function groupsOf(patches: readonly Patch[], grid: PatchGrid): Patch[][] {
  const left = new Uint8Array(grid.patches.length);
  for (const { index } of patches) left[index] = 1;
  const groups: Patch[][] = [];
  for (const { index: first } of patches) {
    if (left[first])
      groups.push(
        floodFill(left, grid, [first], 8)
          .sort((a, b) => a - b)
          .map((index) => grid.patches[index]),
      );
  }
  return groups.sort((a, b) => b.length - a.length);
}
