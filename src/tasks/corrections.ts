// Released pixels are fixed, so a new release is no reason to render again. The exceptions are listed here.

import { packageVersion } from "../package.js";
import type { Preset } from "../preset/preset.js";

export interface Correction {
  /** The first release that draws the corrected result. */
  readonly release: string;
  /** Completes "water-fx 1.7.0 corrected ...". */
  readonly what: string;
  /** A photo that has no sidecar is given as its stand-in, with `photo` set. */
  touches(preset: Preset): boolean;
}

/** Every change of pixels since 1.6.0, a better guess of the water included. compatibility.md lists them too. */
const CORRECTIONS: readonly Correction[] = [];

export function isRelease(value: unknown): value is string {
  return typeof value === "string" && /^\d+\.\d+\.\d+([-+][\w.+-]+)?$/.test(value);
}

/** A pre-release counts as its release. */
export function isEarlier(release: string, other: string): boolean {
  const [a, b] = [release, other].map((text) => text.split(/[.+-]/, 3).map(Number));
  return (a[0] - b[0] || a[1] - b[1] || a[2] - b[2]) < 0;
}

export function correctionsSince(release: string, preset: Preset): Correction[] {
  const isBetween = (row: Correction) => isEarlier(release, row.release) && !isEarlier(packageVersion(), row.release);
  return CORRECTIONS.filter((row) => isBetween(row) && (preset.panels ?? [preset]).some(row.touches));
}
