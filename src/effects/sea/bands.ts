// Sorts the photo's waves by how quickly they beat. The detail is transformed in overlapping strips. A strip's distance
// gives each frequency a length on the water, and deep water gives that length a rate (Tessendorf, "Simulating Ocean
// Water"). Each band of rates is transformed back as a complex picture, which travels when its phase is turned.

import type { LongWork } from "../../long-work.js";
import { fourier, frequencyAt, type Signals, signalsOf } from "../../maths/fft.js";
import { noise } from "../../maths/noise.js";
import { magnitude, smoothstep } from "../../maths/scalar.js";
import { cos, DEGREE, sin, TURN } from "../../maths/trig.js";
import { edgeIndex } from "../../raster/bilinear.js";
import type { Size } from "../../raster/bitmap.js";
import type { Perspective } from "../../water/perspective.js";

/**
 * Each band's frequency in hertz. In a loop of four seconds they round to different numbers of cycles, and in a longer
 * one they share no period.
 */
export const RATES = [1.27, 2.1, 2.72, 4.27, 5.1, 6.3, 7.4, 8.7, 10.8, 13.3, 16.2, 19.4].map((beats) => beats / 4);

/**
 * Gravity in metres a second squared. Then, in metres, the camera's assumed height and the assumed width of a view from
 * above.
 */
const GRAVITY = 9.81;
const EYE_HEIGHT = 4;
const SPAN_FROM_ABOVE = 45;
/** A strip is about this share of the picture's longer side. */
const STRIP_SHARE = 0.075;
/** A band with less than this share of a strip's energy is left out there. */
const LEAST_ENERGY = 0.004;
/** A band's phase wanders across the picture over this share of its side, so that no two bands beat together everywhere. */
const PHASE_PATCH = 0.3;

export interface Sorting {
  readonly view: Perspective;
  /** The row of the frame at which the detail starts. */
  readonly top: number;
  readonly direction: number;
  readonly seed: number;
}

const powerOfTwoFrom = (least: number) => 1 << (32 - Math.clz32(Math.max(2, Math.ceil(least)) - 1));

/**
 * For each spatial frequency of the strip at row `y`: its band, and the share of it that travels along its wave vector
 * and not against it.
 */
function sortFrequencies(across: Float64Array, down: Float64Array, y: number, { view, direction }: Sorting) {
  const aspect = view.aspectAt(y);
  const pixelsPerMetre = view.horizon === undefined ? view.side / SPAN_FROM_ABOVE : (aspect * view.side) / EYE_HEIGHT;
  // Going toward the viewer is going down the picture.
  const [toRight, toViewer] = [-sin(direction * DEGREE), cos(direction * DEGREE)];
  const limits = RATES.map((rate, band) => (TURN * rate * (RATES[band + 1] ?? Infinity)) / GRAVITY / pixelsPerMetre);
  const bands = new Uint8Array(across.length * down.length);
  const shares = new Float32Array(bands.length);
  for (let column = 0, at = 0; column < across.length; column++) {
    for (let row = 0; row < down.length; row++, at++) {
      const frequency = magnitude(across[column], down[row] * aspect, 1e-9);
      while (frequency > limits[bands[at]]) bands[at]++;
      shares[at] = 2 * smoothstep(-0.3, 0.3, (across[column] * toRight + down[row] * aspect * toViewer) / frequency);
    }
  }
  return { bands, shares };
}

/**
 * Calls `finish` for each row in turn, with the real and the imaginary part of each band, one row after another.
 * The sum of the real parts would be the detail again, but for the phases that the bands are given.
 */
export function* sortIntoBands(
  detail: Float32Array,
  { width, height }: Size,
  sorting: Sorting,
  finish: (y: number, parts: Float32Array) => void,
): LongWork {
  const { view, top, seed } = sorting;
  const rows = Math.max(16, powerOfTwoFrom(STRIP_SHARE * view.side * Math.SQRT1_2));
  const columns = powerOfTwoFrom(1.04 * width);
  const [alongRows, alongColumns] = [fourier(columns), fourier(rows)];
  const [across, down] = [columns, rows].map((length) =>
    new Float64Array(length).map((_, at) => frequencyAt(at, length)),
  );
  const window = new Float64Array(rows).map((_, row) => sin((Math.PI * (row + 0.5)) / rows));
  const [spectrum, lines, strip] = [0, 1, 2].map(() => signalsOf(rows * columns));
  // A ring buffer of rows. Strips overlap by half, so a row is complete once two strips have added to it.
  const rowLength = 2 * RATES.length * width;
  const sums = new Float32Array(rows * rowLength);
  const turns = RATES.map((_, band) => {
    const angles = new Float64Array(width).map(
      (_, x) => 2 * TURN * noise(seed + band, x / (PHASE_PATCH * view.side), 0.5),
    );
    return { real: Float32Array.from(angles, cos), imaginary: Float32Array.from(angles, sin) };
  });

  const transform = (first: number) => {
    strip.imaginary.fill(0);
    for (let row = 0; row < rows; row++) {
      const start = edgeIndex(first + row, height, "mirror") * width;
      // The padding holds mirror images of the picture's two sides, so that the FFT does not ring at the edges.
      for (let x = 0; x < columns; x++)
        strip.real[row * columns + x] =
          window[row] * detail[start + edgeIndex(x < (width + columns) / 2 ? x : x - columns, width, "mirror")];
    }
    alongColumns.forward(strip, columns);
    for (let row = 0, at = 0; row < rows; row++) {
      for (let x = 0; x < columns; x++, at++) {
        spectrum.real[x * rows + row] = strip.real[at];
        spectrum.imaginary[x * rows + row] = strip.imaginary[at];
      }
    }
    alongRows.forward(spectrum, rows);
  };

  /** Transforms one band back into `strip`. Most rows of its spectrum are empty, and only `used` are not. */
  const restore = (band: number, used: readonly number[], { bands, shares }: ReturnType<typeof sortFrequencies>) => {
    for (let x = 0, to = 0; x < columns; x++) {
      for (let lane = 0; lane < used.length; lane++, to++) {
        const from = x * rows + used[lane];
        const share = bands[from] === band ? shares[from] : 0;
        lines.real[to] = share * spectrum.real[from];
        lines.imaginary[to] = share * spectrum.imaginary[from];
      }
    }
    alongRows.inverse(lines, used.length);
    strip.real.fill(0, 0, rows * width);
    strip.imaginary.fill(0, 0, rows * width);
    const turn: Signals = turns[band];
    for (const [lane, row] of used.entries()) {
      for (let x = 0, from = lane; x < width; x++, from += used.length) {
        strip.real[row * width + x] = lines.real[from] * turn.real[x] - lines.imaginary[from] * turn.imaginary[x];
        strip.imaginary[row * width + x] = lines.real[from] * turn.imaginary[x] + lines.imaginary[from] * turn.real[x];
      }
    }
    alongColumns.inverse(strip, width);
  };

  for (let first = -rows / 2; first < height; first += rows / 2) {
    yield transform(first);
    const sorted = sortFrequencies(across, down, top + first + rows / 2, sorting);
    const energies = new Float64Array(RATES.length * rows);
    for (let at = 0; at < sorted.bands.length; at++) {
      const energy = spectrum.real[at] * spectrum.real[at] + spectrum.imaginary[at] * spectrum.imaginary[at];
      energies[sorted.bands[at] * rows + (at & (rows - 1))] += sorted.shares[at] * energy;
    }
    const least = LEAST_ENERGY * energies.reduce((sum, energy) => sum + energy);
    for (let band = 0; band < RATES.length; band++) {
      const bandEnergies = energies.subarray(band * rows, (band + 1) * rows);
      if (bandEnergies.reduce((sum, energy) => sum + energy) <= least) continue;
      yield restore(
        band,
        [...bandEnergies.keys()].filter((row) => bandEnergies[row] > least / (8 * rows)),
        sorted,
      );
      for (let row = Math.max(0, -first); row < Math.min(rows, height - first); row++) {
        const gain = window[row] / (rows * columns);
        const start = ((first + row) % rows) * rowLength + 2 * band * width;
        for (let x = 0; x < width; x++) {
          sums[start + x] += gain * strip.real[row * width + x];
          sums[start + width + x] += gain * strip.imaginary[row * width + x];
        }
      }
    }
    for (let y = Math.max(0, first); y < Math.min(height, first + rows / 2); y++) {
      const parts = sums.subarray((y % rows) * rowLength, ((y % rows) + 1) * rowLength);
      finish(y, parts);
      parts.fill(0);
    }
  }
}
