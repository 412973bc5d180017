// A finer surface for smooth frames. The land is interpolated from the engine's mesh, and the wave formula is taken at
// every fine vertex, so that rings are round.

import { square } from "../../maths/scalar.js";
import { sineOfTurns } from "../../maths/sine-table.js";
import { interpolate, splineTaps } from "../../maths/spline.js";
import { CELLS, CENTRE, CORNERS, SIDE, SPACING, VERTICES } from "./grid.js";
import { type Lights, type Mesh, type Surface, setNormal, WAVE_PERIOD, type WaveShape } from "./mesh.js";

const PER_CELL = 5;
export const FINE_SIDE = CELLS * PER_CELL + 1;

/** One value for each fine vertex, from one for each coarse vertex. */
function refined(values: Float64Array): Float64Array {
  const taps = splineTaps(FINE_SIDE, (index) => index / PER_CELL, SIDE);
  const rows = new Float64Array(SIDE * FINE_SIDE).map((_, at) =>
    interpolate(taps, at % FINE_SIDE, values, Math.floor(at / FINE_SIDE) * SIDE, 1),
  );
  return new Float64Array(FINE_SIDE * FINE_SIDE).map((_, at) =>
    interpolate(taps, Math.floor(at / FINE_SIDE), rows, at % FINE_SIDE, FINE_SIDE),
  );
}

/** Returns a function that shapes and lights the surface. */
export function fineMesh(mesh: Mesh): (waves: WaveShape | undefined, lights: Lights) => Surface {
  const moving = new Float64Array(VERTICES);
  for (const cell of mesh.waterCells) for (const corner of CORNERS) moving[cell + corner] = 1;
  const [base, wet, motion] = [mesh.base, mesh.wet, moving].map(refined);
  const y = base.slice();
  const surface = {
    side: FINE_SIDE,
    perCell: PER_CELL,
    base,
    y,
    wet,
    normals: new Float64Array(3 * y.length),
    light: new Uint8Array(3 * y.length),
  };

  return (waves, lights) => {
    for (let vertex = 0; waves && vertex < y.length; vertex++) {
      const distanceSquared =
        square((vertex % FINE_SIDE) / PER_CELL - CENTRE) + square(Math.floor(vertex / FINE_SIDE) / PER_CELL - CENTRE);
      const sine = sineOfTurns((distanceSquared * waves.waveFreq + waves.phase) / WAVE_PERIOD);
      y[vertex] = base[vertex] + motion[vertex] * waves.waveAmp * (sine - waves.centering);
    }
    for (let row = 0, vertex = 0; row < FINE_SIDE; row++) {
      for (let column = 0; column < FINE_SIDE; column++, vertex++) {
        const alongX = y[column < FINE_SIDE - 1 ? vertex + 1 : vertex] - y[column > 0 ? vertex - 1 : vertex];
        const alongZ = y[row < FINE_SIDE - 1 ? vertex + FINE_SIDE : vertex] - y[row > 0 ? vertex - FINE_SIDE : vertex];
        setNormal(surface, vertex, alongX, (-2 * SPACING) / PER_CELL, alongZ, lights);
      }
    }
    return surface;
  };
}
