import type { Clip } from "../../encode/format.js";
import type { FormatName } from "../../encode/formats.js";
import type { Preset } from "../../preset/preset.js";

export const FITTED_FORMATS: readonly FormatName[] = ["gif", "mp4", "webm", "webp"];

export interface SizeLimit {
  readonly bytes: number;
  /** Whether it is an error if nothing fits. */
  readonly isStrict: boolean;
  /** For messages. */
  readonly file: string;
}

export interface Fitted {
  readonly clip: Clip;
  /** The whole file, if it was kept. */
  readonly encoded?: readonly Uint8Array[];
  /** Set if it does not fit: the warning that says so. */
  readonly overLimit?: string;
}

/** The limit for one of `formats`. If one of them is GIF, a single size limits only that. */
export function limitFor(
  { maxSize, maxSizes }: Preset,
  format: FormatName,
  formats: readonly FormatName[],
): number | undefined {
  if (format === "gif") return maxSize;
  if (maxSizes) return maxSizes[format];
  return formats.includes("gif") || !FITTED_FORMATS.includes(format) ? undefined : maxSize;
}
