// What the user should know about a render: settings that have no effect, and what the frames turn out to be like.

import type { FormatName } from "../encode/formats.js";
import { displayPath } from "../files/paths.js";
import { isExplicit, type Preset } from "../preset/preset.js";
import { FIGURE_KEYS } from "../preset/schema.js";
import type { SceneOptions } from "../scene/context.js";
import type { FrameSource } from "../scene/frame-source.js";
import { hardlyMoves } from "../scene/stillness.js";
import { forCommandLine } from "../water/advice.js";
import { FITTED_FORMATS } from "./fit/size-limit.js";
import { type RenderOptions, rangeOf } from "./options.js";
import type { OutputPlan } from "./outputs.js";
import { transparencyWarning } from "./transparency.js";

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
  const ofFigures = Object.keys(FIGURE_KEYS).filter((key) => !preset.panels && preset.stated?.includes(key));
  return settings
    .filter(
      ([key, isSet, usedBy]) =>
        isSet && isExplicit(preset, (stated) => stated === key) && !usedBy.some((format) => formats.includes(format)),
    )
    .map(([key, , , names]) => `${key} applies to ${names} alone, so it has no effect here`)
    .concat(ofFigures.map((key) => `${key} has no effect, because there are no panels`));
}

/** The warnings that take a look at the frames. */
export async function frameWarnings(
  preset: Preset,
  source: FrameSource,
  plans: readonly OutputPlan[],
  options: RenderOptions & SceneOptions,
): Promise<string[]> {
  const { first, count } = rangeOf(preset, options);
  const warnings: string[] = [];
  if (preset.photo && count > 1 && (await hardlyMoves(source)))
    warnings.push((options.wordsFor ?? forCommandLine)({ code: "hardly-moves", picture: displayPath(preset.photo) }));
  if (preset.matte && !source.transparent && isExplicit(preset, (key) => key === "matte"))
    warnings.push("matte has no effect, because nothing is transparent");
  for (const { format, target } of plans) {
    const loss = await transparencyWarning(format, preset, source, first);
    if (loss) warnings.push(`${displayPath(target.path)}: ${loss}`);
  }
  return warnings;
}
