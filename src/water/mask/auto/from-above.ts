// Water that is seen from above, as a pool or a coast from a drone, has no horizon line. It is known by its colour alone.

import { smoothstep } from "../../../maths/scalar.js";
import { boxBlurred } from "../../../raster/planes.js";
import { cut } from "../cut.js";
import { connected } from "../flood-fill.js";
import { foaminess, type Measures, tintOf } from "./measures.js";

/** The share of the picture that must be turquoise. */
const LEAST_AREA = 0.1;

/** The textured turquoise parts of the picture, with the foam that adjoins them. */
export function waterFromAbove(measures: Measures, appearance: Float32Array): Uint8Array | undefined {
  const { light, roughAcross } = measures;
  const [warm, green] = [measures.warm, measures.green].map((plane) => tintOf(plane, measures));
  const rough = boxBlurred(roughAcross, measures, 12);
  const turquoise = warm.map(
    (warmth, cell) =>
      smoothstep(-0.05, -0.2, warmth) * smoothstep(0.04, 0.12, green[cell]) * smoothstep(0.6, 0.9, rough[cell]),
  );
  if (turquoise.reduce((sum, share) => sum + share, 0) < LEAST_AREA * turquoise.length) return undefined;
  const watery = turquoise.map((share, cell) => {
    const foam = foaminess(light[cell] + 30, warm[cell] - 0.08) * smoothstep(1, 1.6, roughAcross[cell]);
    const shallow = smoothstep(0.05, 0.15, green[cell]) * smoothstep(0.5, 0.3, warm[cell]);
    return Math.max(share, foam, shallow, smoothstep(-0.05, -0.2, warm[cell]) * smoothstep(0, 0.05, green[cell]));
  });
  const likely = boxBlurred(watery, measures, 4).map((share) => 3 * (share - 0.25));
  return connected(
    cut(measures, appearance, likely, new Uint8Array(light.length)),
    measures,
    (cell) => turquoise[cell] > 0.9,
  );
}
