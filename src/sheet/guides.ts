// Draws what a preset places over one of its frames: masks, strokes, arrows, the horizon and splashes, on a labelled grid.

import { loadEffect } from "../effects/registry.js";
import { magnitude } from "../maths/scalar.js";
import { typeset } from "../pictures/font/typeset.js";
import type { Layer, Preset } from "../preset/preset.js";
import { mixPixels } from "../raster/bilinear.js";
import { type Picture, wordsOf } from "../raster/bitmap.js";
import { BLACK, type Rgb, toWord, WHITE } from "../raster/colour.js";
import { alongLine } from "../raster/lines.js";
import type { Point } from "../raster/polygon.js";
import { motionOf } from "../scene/passes.js";
import { axisOf, pictureAxis } from "../scene/positions.js";
import type { Position } from "../schema/fields.js";
import { type MaskParams, wetPixels, withArrows } from "../water/mask/index.js";
import { longForm } from "../water/mask/params.js";
import type { Stage } from "../water/stage.js";
import type { Splash } from "../water/waves/params.js";

const MASK: Rgb = [255, 0, 160];
const WATER: Rgb = [0, 230, 255];
const LAND: Rgb = [255, 225, 0];
const ARROW: Rgb = [70, 255, 90];
const SPLASH: Rgb = [255, 130, 30];
const ARROWHEAD_PIXELS = 12;

type Placed = Partial<MaskParams> & {
  readonly arrows?: readonly ([number, number][] | { points: [number, number][] })[];
  readonly horizon?: number;
  readonly splashes?: readonly Splash[];
};

/** Draws on a picture, in its pixels. Opacities are in 256ths. */
function penFor(picture: Picture) {
  const pixels = wordsOf(picture.data);
  const tint = (pixel: number, colour: Rgb, opacity: number) => {
    pixels[pixel] = mixPixels(pixels[pixel], toWord(colour), opacity);
  };
  const band = (points: readonly Point[], radius: number, colour: Rgb, opacity: number) => {
    const covered = new Set<number>();
    alongLine(points, radius, picture, (pixel) => covered.add(pixel));
    for (const pixel of covered) tint(pixel, colour, opacity);
  };
  return {
    tint,
    band,
    line(points: readonly Point[], colour: Rgb) {
      band(points, 2.2, BLACK, 150);
      band(points, 1.2, colour, 256);
    },
    label(text: string, x: number, y: number) {
      const { width, height, bytes } = typeset(text);
      const left = Math.max(0, Math.min(Math.round(x), picture.width - width));
      const top = Math.max(0, Math.min(Math.round(y), picture.height - height));
      for (const [dot, isInk] of bytes.entries())
        tint(
          (top + Math.floor(dot / width)) * picture.width + left + (dot % width),
          isInk ? WHITE : BLACK,
          isInk ? 256 : 190,
        );
    },
  };
}

type Pen = ReturnType<typeof penFor>;
type Locate = (x: number, y: number, unit: Position["unit"]) => Point;

/** 1, 2 or 5 times a power of ten, for about ten lines. */
function gridStep(span: number): number {
  let power = 0.001;
  while (10 * power * 14 < span) power *= 10;
  return power * ([1, 2, 5].find((factor) => factor * power * 14 >= span) ?? 10);
}

/** A line for each round value, where `pixel = value * scale + offset`. */
function drawGrid(pen: Pen, { width, height }: Picture, axis: Position["axis"], scale: number, offset: number): void {
  const length = axis === "x" ? width : height;
  const step = gridStep(length / scale);
  for (let count = Math.ceil(-offset / scale / step); count * step * scale + offset < length; count++) {
    const at = Math.floor(count * step * scale + offset) + 0.5;
    const ends = [0, axis === "x" ? height : width];
    pen.band(
      ends.map((end): Point => (axis === "x" ? [at, end] : [end, at])),
      0.5,
      WHITE,
      110,
    );
    pen.band(
      ends.map((end): Point => (axis === "x" ? [at + 1, end] : [end, at + 1])),
      0.5,
      BLACK,
      50,
    );
    pen.label(String(Number((count * step).toPrecision(6))), axis === "x" ? at + 2 : 0, axis === "x" ? 0 : at + 2);
  }
}

function drawArrow(pen: Pen, points: readonly Point[]): void {
  const [x, y] = points[points.length - 1];
  const [fromX, fromY] = points.findLast((point) => point[0] !== x || point[1] !== y) ?? [x, y - 1];
  const scale = ARROWHEAD_PIXELS / magnitude(x - fromX, y - fromY);
  const [backX, backY] = [(fromX - x) * scale, (fromY - y) * scale];
  pen.line(points, ARROW);
  pen.line(
    [
      [x + backX - backY / 2, y + backY + backX / 2],
      [x, y],
      [x + backX + backY / 2, y + backY - backX / 2],
    ],
    ARROW,
  );
}

/** A splash that states no place is marked in the middle of the frame. */
function drawSplash(pen: Pen, splash: Splash, name: string, locate: Locate, { width, height }: Picture): void {
  const at = (x: number | undefined, y: number | undefined): Point => {
    const [across, down] = locate(x ?? 0, y ?? 0, "cell");
    return [x === undefined ? width / 2 : across, y === undefined ? height / 2 : down];
  };
  let points: Point[];
  if (splash.type === "rain") {
    const { x, y, width: across = 1e5, height: down = 1e5 } = splash.area;
    points = [at(x, y), at(x + across, y), at(x + across, y + down), at(x, y + down), at(x, y)];
  } else if (splash.type === "sine") points = [0, width].map((x) => [x, at(0, splash.y)[1]]);
  else if (splash.type === "trail")
    points = splash.points?.map(([x, y]) => at(x, y)) ?? [at(splash.lissajous.x, splash.lissajous.y)];
  else points = [at(splash.x, splash.y)];
  const [x, y] = points[0];
  pen.line(points, SPLASH);
  pen.band([[x, y]], 5, SPLASH, 256);
  if (splash.type === "rain" || (x >= 0 && x <= width && y >= 0 && y <= height))
    pen.label(name, Math.max(x + 8, 30), Math.max(y + 4, 14));
}

async function drawLayer(params: Placed, stage: Stage, picture: Picture, locate: Locate): Promise<void> {
  const pen = penFor(picture);
  const { mask = false, arrows = [], horizon, splashes = [] } = params;
  const onFrame = (points: readonly Point[]) => points.map(([x, y]) => locate(x, y, "pixel"));
  const water = await wetPixels({ ...(params as MaskParams), mask: withArrows(mask, arrows) }, stage);
  for (let pixel = 0; water && pixel < picture.width * picture.height; pixel++) {
    const x = Math.floor(((pixel % picture.width) * stage.width) / picture.width);
    const y = Math.floor((Math.floor(pixel / picture.width) * stage.height) / picture.height);
    if (water[y * stage.width + x]) pen.tint(pixel, MASK, 100);
  }
  if (Array.isArray(mask)) pen.line(onFrame([...mask, mask[0]]), WATER);
  else if (typeof mask === "object") {
    const perUnit = (stage.design.zoom * picture.width) / stage.width;
    for (const [index, { points, width }] of [...mask.water, ...mask.land].map(longForm).entries()) {
      const colour = index < mask.water.length ? WATER : LAND;
      if (width) pen.band(onFrame(points), (width * perUnit) / 2, colour, 80);
      pen.line(onFrame(points), colour);
    }
  }
  for (const arrow of arrows) drawArrow(pen, onFrame(longForm(arrow).points));
  if (horizon !== undefined) pen.line([locate(0, horizon, "share"), locate(1, horizon, "share")], SPLASH);
  for (const [index, splash] of splashes.entries()) drawSplash(pen, splash, `${index} ${splash.type}`, locate, picture);
}

/** Draws on `picture`, which is the frame of that time at any scale. */
export async function drawGuides(preset: Preset, stage: Stage, time: number, picture: Picture): Promise<void> {
  const enlarged = { x: picture.width / stage.width, y: picture.height / stage.height };
  const layers: [Layer<string>, string][] = [
    [preset, ""],
    ...preset.post.map((pass, index): [Layer<string>, string] => [pass, `post[${index}].`]),
  ];
  const effect = await loadEffect(preset.effect);
  for (const [layer, prefix] of layers) {
    const along = (value: number, position: Position) => {
      const { scale, offset } = axisOf(position, stage, layer === preset ? effect : {});
      return (value * scale + offset) * enlarged[position.axis];
    };
    const params = (await motionOf(preset, layer, prefix, stage)).at(time) as Placed;
    await drawLayer(params, stage, picture, (x, y, unit) => [
      along(x, { axis: "x", unit }),
      along(y, { axis: "y", unit }),
    ]);
  }
  const place = preset.coordinates === "picture" && (await stage.picture()).place;
  for (const axis of ["x", "y"] as const) {
    const { scale, offset } = place ? pictureAxis(place, axis) : axisOf({ axis, unit: "cell" }, stage, effect);
    drawGrid(penFor(picture), picture, axis, scale * enlarged[axis], offset * enlarged[axis]);
  }
}
