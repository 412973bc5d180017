// Brings pixels to sRGB from a colour space that is named by numbers, as in ITU-T H.273 (CICP), and not by an ICC profile.

import { exponential, power } from "../maths/power.js";
import { clamp, square } from "../maths/scalar.js";

/** H.273's numbers. */
export interface ColourSpace {
  readonly primaries: number;
  readonly transfer: number;
  /** Set where black is 16 and white is 235, as in video. */
  readonly isNarrowRange?: boolean;
}

export const PRIMARIES = { bt2020: 9, dciP3: 11, displayP3: 12 };
export const TRANSFERS = { linear: 8, srgb: 13, pq: 16, hlg: 18 };

/** From linear light in wide primaries to sRGB's, row by row. All others are close to sRGB's, and are taken for them. */
const MATRICES: Readonly<Record<number, readonly number[]>> = {
  [PRIMARIES.bt2020]: [1.660491, -0.587641, -0.07285, -0.12455, 1.1329, -0.00835, -0.018151, -0.100579, 1.11873],
  [PRIMARIES.dciP3]: [1.157516, -0.154962, -0.002554, -0.0415, 1.045568, -0.004068, -0.01805, -0.078578, 1.096628],
  [PRIMARIES.displayP3]: [1.22494, -0.22494, 0, -0.042057, 1.042057, 0, -0.019638, -0.078636, 1.098274],
};
const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1];

/** The white of a page in an HDR picture (ITU-R BT.2408): in nits, and as HLG's signal. */
const WHITE_NITS = 203;
const HLG_WHITE = 0.75;
/** Light up to this share of white is kept as it is. What is brighter is pressed into the rest. */
const KNEE = 0.75;
const LIGHT_STEPS = 16_384;

function srgbLight(signal: number): number {
  return signal <= 0.04045 ? signal / 12.92 : power((signal + 0.055) / 1.055, 2.4);
}

function pqLight(signal: number): number {
  const root = power(signal, 1 / 78.84375);
  return (10_000 / WHITE_NITS) * power((root - 0.8359375) / (18.8515625 - 18.6875 * root), 1 / 0.1593017578125);
}

function hlgScene(signal: number): number {
  return signal <= 0.5 ? square(signal) / 3 : (exponential((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
}

/** From a signal to light, where white is 1. Any other curve is taken for sRGB's, as browsers take it. */
const CURVES: Readonly<Record<number, (signal: number) => number>> = {
  [TRANSFERS.linear]: (signal) => signal,
  [TRANSFERS.pq]: pqLight,
  [TRANSFERS.hlg]: (signal) => power(hlgScene(signal) / hlgScene(HLG_WHITE), 1.2),
};

/** The primaries and the curves of sRGB, BT.709 and BT.601, which are all shown alike. */
const LIKE_SRGB = { primaries: [1, 5, 6, 7], transfers: [1, 6, TRANSFERS.srgb, 14, 15] };

/** Whether it can be converted, and is not merely taken for sRGB. */
export function isKnownSpace({ primaries, transfer }: ColourSpace): boolean {
  return (
    (primaries in MATRICES || LIKE_SRGB.primaries.includes(primaries)) &&
    (transfer in CURVES || LIKE_SRGB.transfers.includes(transfer))
  );
}

export function differsFromSrgb({ primaries, transfer, isNarrowRange = false }: ColourSpace): boolean {
  return primaries in MATRICES || transfer in CURVES || isNarrowRange;
}

let levelsOfLight: Uint8Array | undefined;

/** The sRGB level of each step of light. */
function srgbLevels(): Uint8Array {
  const levels = new Uint8Array(LIGHT_STEPS + 1);
  for (let level = 1; level < 256; level++) levels.fill(level, Math.ceil(LIGHT_STEPS * srgbLight((level - 0.5) / 255)));
  return levels;
}

/** Returns what converts RGBA of 8 or 16 bits a channel. `target` may be `rgba`. */
export function srgbConverter({ primaries, transfer, isNarrowRange }: ColourSpace, bits: 8 | 16 = 8) {
  const curve = CURVES[transfer] ?? srgbLight;
  const [black, white] = isNarrowRange ? [16 << (bits - 8), 235 << (bits - 8)] : [0, (1 << bits) - 1];
  const lights = new Float32Array(1 << bits).map((_, level) => curve(clamp((level - black) / (white - black), 0, 1)));
  const [rr, rg, rb, gr, gg, gb, br, bg, bb] = MATRICES[primaries] ?? IDENTITY;
  levelsOfLight ??= srgbLevels();
  const levels = levelsOfLight;
  const levelOf = (light: number) => levels[(clamp(light, 0, 1) * LIGHT_STEPS + 0.5) | 0];

  return (rgba: Uint8Array | Uint16Array, target: Uint8Array): Uint8Array => {
    let peak = 1;
    for (let at = 0; lights[lights.length - 1] > 1 && at < rgba.length; at += 4)
      peak = Math.max(peak, lights[Math.max(rgba[at], rgba[at + 1], rgba[at + 2])]);
    // This bends the curve above the knee just enough to bring the picture's peak down to white.
    const bend = 1 / (1 - KNEE) - 1 / (peak - KNEE);
    for (let at = 0; at < rgba.length; at += 4) {
      const red = lights[rgba[at]];
      const green = lights[rgba[at + 1]];
      const blue = lights[rgba[at + 2]];
      const excess = Math.max(red, green, blue) - KNEE;
      const gain = bend > 0 && excess > 0 ? (KNEE + excess / (1 + bend * excess)) / (KNEE + excess) : 1;
      target[at] = levelOf(gain * (rr * red + rg * green + rb * blue));
      target[at + 1] = levelOf(gain * (gr * red + gg * green + gb * blue));
      target[at + 2] = levelOf(gain * (br * red + bg * green + bb * blue));
      target[at + 3] = rgba[at + 3] >> (bits - 8);
    }
    return target;
  };
}
