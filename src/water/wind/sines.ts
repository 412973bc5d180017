import { kernelNamed } from "../../webassembly.js";

/** A phase is a whole number, of which this is one turn. */
export const TURN_UNIT = 65_536;

export interface SineSum {
  /** Two for each sample: across, and away. */
  readonly slopes: Int16Array;
  /** Adds a sine whose phase begins at `start` and goes on by `step` for each sample. Its peaks are a quarter of the last two. */
  addWave(start: number, step: number, across: number, away: number): void;
}

/** The sine is two parabolas. */
function addWave(slopes: Int16Array, start: number, step: number, across: number, away: number): void {
  for (let at = 0, phase = start; at < slopes.length; at += 2, phase += step) {
    const angle = (phase << 16) >> 16;
    const sine = (angle * (32_767 - Math.abs(angle)) + 0x4000) >> 15;
    slopes[at] += (sine * across + 0x4000) >> 15;
    slopes[at + 1] += (sine * away + 0x4000) >> 15;
  }
}

const startKernel = kernelNamed<{
  addWave(slopes: number, samples: number, start: number, step: number, across: number, away: number): void;
}>("sines");

/** A row of slopes that waves are added to. */
export function sineSum(samples: number): SineSum {
  const kernel = startKernel({ slopes: [Int16Array, 2 * samples] });
  const slopes = kernel?.slopes ?? new Int16Array(2 * samples);
  return {
    slopes,
    addWave: kernel ? kernel.run.addWave.bind(undefined, slopes.byteOffset, samples) : addWave.bind(undefined, slopes),
  };
}
