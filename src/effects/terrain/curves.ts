// The height of each height byte, in world units.

import { HEIGHT_BITS } from "./grid.js";
import type { Params } from "./params.js";

const HIGHEST = 7760;

export const DEFAULT_CURVE: readonly number[] = Array.from({ length: HEIGHT_BITS + 1 }, (_, byte) => {
  const share = byte / HEIGHT_BITS;
  return Math.round(HIGHEST * share * (0.12 + 0.88 * share));
});

/** The game's own table, as michidk and slfx77 each read it from the program. */
const REDGUARD_CURVE = [
  0, 40, 40, 40, 80, 80, 80, 120, 120, 120, 160, 160, 160, 200, 200, 200, 240, 240, 240, 280, 280, 320, 320, 320, 360,
  360, 400, 400, 400, 440, 440, 480, 480, 480, 520, 520, 560, 560, 600, 600, 600, 640, 640, 680, 680, 720, 720, 760,
  760, 800, 800, 840, 840, 880, 880, 920, 920, 960, 1000, 1000, 1040, 1040, 1080, 1120, 1120, 1160, 1160, 1200, 1240,
  1240, 1280, 1320, 1320, 1360, 1400, 1440, 1440, 1480, 1520, 1560, 1600, 1600, 1640, 1680, 1720, 1760, 1800, 1840,
  1880, 1920, 1960, 2000, 2040, 2080, 2120, 2200, 2240, 2280, 2320, 2400, 2440, 2520, 2560, 2640, 2680, 2760, 2840,
  2920, 3000, 3080, 3160, 3240, 3360, 3440, 3560, 3680, 3800, 3960, 4080, 4280, 4440, 4680, 4920, 5200, 5560, 6040,
  6680, 7760,
];

export function curveOf({ heightTable }: Params): readonly number[] {
  return heightTable === "redguard" ? REDGUARD_CURVE : (heightTable ?? DEFAULT_CURVE);
}
