import { magnitude, smoothstep } from "../../maths/scalar.js";
import { sin } from "../../maths/trig.js";
import { type Picture, paintPicture, type Size } from "../../raster/bitmap.js";
import { colours, mix } from "../../raster/colour.js";

const [BLUE, DEEP, WHITE] = colours(0x27a3f0, 0x0b62c4, 0xffffff);

/** The distance to a drop: a circle with a cone on top. */
function toDrop(x: number, y: number): number {
  const [across, down] = [Math.abs(x - 0.5), y - 0.58];
  return down < -0.56 * across * 1.2 ? across * 0.829 - down * 0.559 - 0.2 : magnitude(across, down) - 0.2;
}

/** A white drop on a blue disc, with nothing round it. */
export function logo({ width, height }: Size = { width: 200, height: 200 }): Picture {
  const side = Math.min(1200, width, height);
  const inside = (distance: number) => smoothstep(1 / side, -1 / side, distance);
  const at = (pixel: number) => (pixel + 0.5) / side;
  const picture = paintPicture({ width: side, height: side }, (x, y) => {
    const disc = mix(BLUE, DEEP, inside(0.62 - at(y) + 0.035 * sin(9 * at(x))));
    return mix(disc, WHITE, inside(toDrop(at(x), at(y))));
  });
  for (let pixel = 0; pixel < side * side; pixel++) {
    const radius = magnitude(at(pixel % side) - 0.5, at(Math.floor(pixel / side)) - 0.5);
    picture.data[4 * pixel + 3] = Math.round(255 * inside(radius - 0.5 + 1 / side));
  }
  return picture;
}
