// The language leaves the last bit of a sine to the engine, and one bit can move a pixel. These use only
// addition and multiplication, which IEEE 754 fixes. The coefficients are the usual minimax ones for |x| <= pi/4.

export const TURN = 2 * Math.PI;
export const DEGREE = Math.PI / 180;

// pi/2 in pieces of 33 bits, so that each piece times a count of quarter turns is exact (Cody and Waite).
const QUARTER_HIGH = 1.5707963267341256;
const QUARTER_MIDDLE = 6.077100506303966e-11;
const QUARTER_LOW = 2.0222662487959506e-21;

/**
 * Replaces each angle with the sine of that angle plus `extraQuarters` right angles. It is one function over an array
 * because the engine allocates for every fraction that crosses a call, and a warp takes hundreds of sines a frame.
 */
export function takeSines(angles: Float64Array, extraQuarters: number): void {
  for (let i = 0; i < angles.length; i++) {
    // Reduce to x plus a tiny tail, within an eighth of a turn of zero.
    const quarters = Math.round(angles[i] * (2 / Math.PI));
    const coarse = angles[i] - quarters * QUARTER_HIGH;
    const middle = quarters * QUARTER_MIDDLE;
    const finer = coarse - middle;
    const lost = quarters * QUARTER_LOW - (coarse - finer - middle);
    const x = finer - lost;
    const tail = finer - x - lost;
    const quadrant = (quarters + extraQuarters) & 3;

    const z = x * x;
    let value: number;
    if (quadrant & 1) {
      const inner = -2.7557314351390663e-7 + z * (2.087572321298175e-9 + z * -1.1359647557788195e-11);
      const series = z * (0.0416666666666666 + z * (-0.001388888888887411 + z * (2.480158728947673e-5 + z * inner)));
      const head = 1 - 0.5 * z;
      value = head + (1 - head - 0.5 * z + (z * series - x * tail));
    } else {
      const inner = 2.7557313707070068e-6 + z * (-2.5050760253406863e-8 + z * 1.58969099521155e-10);
      const series = 0.00833333333332249 + z * (-0.0001984126982985795 + z * inner);
      const cube = z * x;
      value = x - (z * (0.5 * tail - cube * series) - tail + cube * 0.16666666666666632);
    }
    angles[i] = quadrant & 2 ? -value : value;
  }
}

export const SINE = 0;
export const COSINE = 1;
const single = new Float64Array(1);

export function sin(angle: number): number {
  single[0] = angle;
  takeSines(single, SINE);
  return single[0];
}

export function cos(angle: number): number {
  single[0] = angle;
  takeSines(single, COSINE);
  return single[0];
}

/** Pixels across one unit at a depth of one, for a screen that spans `fov` degrees. */
export function focalLength(width: number, fov: number): number {
  const halfAngle = (fov * DEGREE) / 2;
  return ((width / 2) * cos(halfAngle)) / sin(halfAngle);
}
