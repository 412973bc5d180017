// Splits a picture into water and land by a graph cut (Boykov and Jolly). Each pixel is pulled toward the kind of
// stroke that it looks like, and neighbours hold together unless there is an edge between them.

import { square } from "../../maths/scalar.js";
import { averaged } from "../../pictures/resample.js";
import { largestWithin, type Picture, type Plane, type Size } from "../../raster/bitmap.js";
import { minimumCut, NEIGHBOURS, stepsFor } from "./graph-cut.js";
import { FEATURES, featuresOf, LAND, likeness, WATER } from "./likeness.js";

/** The longer side of the picture that is cut. */
const COARSE_SIDE = 480;
/** The graph cut's data term, for a pixel that is just like one kind of stroke, and for one under a stroke. */
const DATA_WEIGHT = 100;
const CERTAIN = 1_000_000;
/** Its smoothness term: what it costs to part neighbours of one colour, and to part any two. */
const SMOOTHNESS = 280;
const LEAST_SMOOTHNESS = 8;
/** The difference in levels that counts as an edge, in the coarse picture and in refining. */
const EDGE = 7;
const FINE_EDGE = 14;
/** A pixel of the fine picture asks the coarse ones this far around it. */
const REFINING_REACH = 2;

function cut(picture: Size, features: Float32Array, seeds: Uint8Array): Uint8Array {
  const { width, height } = picture;
  const likely = likeness(features, seeds, picture);
  // The graph has a border of nodes with no edges.
  const stride = width + 2;
  const nodeOf = (pixel: number) => pixel + 2 * Math.floor(pixel / width) + stride + 1;
  const pulls = new Int32Array(stride * (height + 2));
  const edges = new Int32Array(NEIGHBOURS * pulls.length);
  const pixelOf = new Int32Array(pulls.length).fill(-1);
  for (let pixel = 0; pixel < seeds.length; pixel++) pixelOf[nodeOf(pixel)] = pixel;
  const steps = stepsFor(stride);
  for (let pixel = 0; pixel < seeds.length; pixel++) {
    const node = nodeOf(pixel);
    pulls[node] =
      seeds[pixel] === 0 ? Math.round(DATA_WEIGHT * likely[pixel]) : seeds[pixel] === WATER ? CERTAIN : -CERTAIN;
    for (let way = 0; way < NEIGHBOURS; way += 2) {
      const other = pixelOf[node + steps[way]];
      if (other < 0) continue;
      let difference = 0;
      for (let axis = 0; axis < 3; axis++)
        difference += square(features[FEATURES * pixel + axis] - features[FEATURES * other + axis]);
      const capacity = Math.round(
        (LEAST_SMOOTHNESS + SMOOTHNESS / square(1 + difference / square(EDGE))) * (way < 4 ? 1 : Math.SQRT1_2),
      );
      edges[NEIGHBOURS * node + way] = capacity;
      edges[NEIGHBOURS * (node + steps[way]) + (way ^ 1)] = capacity;
    }
  }
  const isWater = minimumCut(pulls, edges, stride);

  // Only water that a stroke reaches counts, which keeps a sky of the same colour dry.
  const wet = new Uint8Array(seeds.length);
  const reached: number[] = [];
  const reach = (node: number) => {
    if (!isWater[node] || wet[pixelOf[node]]) return;
    wet[pixelOf[node]] = 1;
    reached.push(node);
  };
  for (let pixel = 0; pixel < seeds.length; pixel++) if (seeds[pixel] === WATER) reach(nodeOf(pixel));
  for (const node of reached) for (let way = 0; way < NEIGHBOURS; way++) reach(node + steps[way]);
  return wet;
}

/** Whether each pixel has both kinds around it. */
function nearShore(wet: Uint8Array, { width, height }: Size): Uint8Array {
  return wet.map((own, pixel) => {
    const x = pixel % width;
    const differs = (other: number) => wet[other] !== own;
    return Number(
      (x > 0 && differs(pixel - 1)) ||
        (x < width - 1 && differs(pixel + 1)) ||
        (pixel >= width && differs(pixel - width)) ||
        (pixel < width * (height - 1) && differs(pixel + width)),
    );
  });
}

/** Joint bilateral upsampling (Kopf and others): near the shore, a fine pixel follows the coarse ones of its own colour. */
function refined(wet: Uint8Array, coarse: Picture, fine: Picture): Plane {
  const shore = nearShore(wet, coarse);
  const bytes = new Uint8Array(fine.width * fine.height);
  const levelAt = (pixel: number, across: number, down: number) => {
    let water = 0;
    let total = 0;
    for (
      let y = Math.max(0, (down | 0) - REFINING_REACH);
      y <= Math.min(coarse.height - 1, down + REFINING_REACH);
      y++
    ) {
      for (
        let x = Math.max(0, (across | 0) - REFINING_REACH);
        x <= Math.min(coarse.width - 1, across + REFINING_REACH);
        x++
      ) {
        const cell = y * coarse.width + x;
        let difference = 0;
        for (let channel = 0; channel < 3; channel++)
          difference += square(fine.data[4 * pixel + channel] - coarse.data[4 * cell + channel]);
        const weight =
          1 /
          (square(1 + difference / (3 * square(FINE_EDGE))) * (1 + square(x + 0.5 - across) + square(y + 0.5 - down)));
        water += wet[cell] * weight;
        total += weight;
      }
    }
    return Math.round((255 * water) / total);
  };
  for (let y = 0, pixel = 0; y < fine.height; y++) {
    const down = ((y + 0.5) * coarse.height) / fine.height;
    for (let x = 0; x < fine.width; x++, pixel++) {
      const across = ((x + 0.5) * coarse.width) / fine.width;
      const cell = (down | 0) * coarse.width + (across | 0);
      bytes[pixel] = shore[cell] ? levelAt(pixel, across, down) : 255 * wet[cell];
    }
  }
  return { width: fine.width, height: fine.height, bytes };
}

/** The editor asks about one picture again after each stroke. */
const prepared = new WeakMap<Picture, { coarse: Picture; features: Float32Array }>();

function prepare(picture: Picture) {
  const isSmall = Math.max(picture.width, picture.height) <= COARSE_SIDE;
  const coarse = isSmall
    ? picture
    : averaged(picture, largestWithin(picture, { width: COARSE_SIDE, height: COARSE_SIDE }));
  return { coarse, features: featuresOf(coarse) };
}

/** From 0 for land to 255 for water. `paintSeeds` paints the strokes on a plane, in the two values that it is given. */
export function findWater(picture: Picture, paintSeeds: (seeds: Plane, water: number, land: number) => void): Plane {
  const { coarse, features } = prepared.get(picture) ?? prepare(picture);
  prepared.set(picture, { coarse, features });
  const seeds = { width: coarse.width, height: coarse.height, bytes: new Uint8Array(coarse.width * coarse.height) };
  paintSeeds(seeds, WATER, LAND);
  const wet = cut(coarse, features, seeds.bytes);
  return coarse === picture ? { ...seeds, bytes: wet.map((isWet) => 255 * isWet) } : refined(wet, coarse, picture);
}
