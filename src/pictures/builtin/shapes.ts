import { magnitude, smoothstep } from "../../maths/scalar.js";
import { BLACK, dim, type Rgb, WHITE } from "../../raster/colour.js";

export function checker(x: number, y: number): Rgb {
  return (Math.floor(x * 10) + Math.floor(y * 10)) & 1 ? BLACK : WHITE;
}

/** A square on its corner with a circle on each of its upper sides. */
export function heart(x: number, y: number, pixel: number): Rgb {
  const across = Math.abs(x - 0.8);
  const down = y - 0.57;
  const reach = 0.39;
  const diamond = (across + Math.abs(down) - reach) * Math.SQRT1_2;
  const lobe = magnitude(across - reach / 2, down + reach / 2) - reach * Math.SQRT1_2;
  return dim(WHITE, smoothstep(pixel, -pixel, Math.min(diamond, lobe)));
}
