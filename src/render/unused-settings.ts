import type { FormatName } from "../encode/formats.js";
import { isExplicit, type Preset } from "../preset/preset.js";
import { FITTED_FORMATS } from "./fit/size-limit.js";

/** A key, whether it asks for anything, and the formats that it applies to. */
type Setting = readonly [key: string, isSet: boolean, formats: readonly FormatName[], names: string];

/** A warning for each setting of the user's that applies to none of these formats. */
export function unusedSettings(preset: Preset, formats: readonly FormatName[]): string[] {
  const settings: Setting[] = [
    ["lossy", preset.lossy > 0, ["gif"], "GIF"],
    ["maxSize", (preset.maxSize ?? preset.maxSizes) !== undefined, FITTED_FORMATS, "GIF, MP4, WebM and WebP"],
    ["quality", preset.quality !== undefined, ["webp"], "WebP"],
    ["effort", preset.effort !== undefined, ["mp4", "webm", "webp"], "MP4, WebM and WebP"],
    ["crf", preset.stated !== undefined, ["mp4", "webm"], "MP4 and WebM"],
    ["plays", preset.plays > 0, ["gif", "apng", "webp"], "GIF, APNG and WebP"],
  ];
  return settings
    .filter(
      ([key, isSet, usedBy]) =>
        isSet && isExplicit(preset, (stated) => stated === key) && !usedBy.some((format) => formats.includes(format)),
    )
    .map(([key, , , names]) => `${key} applies to ${names} alone, so it has no effect here`);
}
