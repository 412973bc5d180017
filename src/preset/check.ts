// The second half of checking: what the values mean together.

import type { Animated, Checker } from "../effects/effect.js";
import { loadPostEffect } from "../effects/registry.js";
import { InputError, type Problem, type Warn } from "../errors.js";
import { readText } from "../files/read.js";
import { LIMITS } from "../limits.js";
import { formatNumber } from "../text/numbers.js";
import { checkValues, presetError, type Values } from "./check-values.js";
import { designOf } from "./design.js";
import { naturalLength, periodsOf, seamWarning } from "./loop-length.js";
import type { Findings } from "./normalise.js";
import type { Design, Layer, Preset } from "./preset.js";
import { DEFAULT_FRAMES } from "./schema.js";
import { sizeFault } from "./size.js";
import { childOf, joinKey, type Node, type Origin, problemAt, splitKey } from "./tree.js";

/** A preset with everything that it extends and every override merged in. */
export interface MergedPreset {
  readonly root: Node;
  readonly name: string | undefined;
  readonly sources: readonly string[];
  readonly problems: readonly Problem[];
  readonly warnings: readonly string[];
}

/** Where checks put what they find. */
interface Report {
  readonly problems: Problem[];
  readonly warn: Warn;
  /** Adds a problem at the place where `key` is stated. */
  reject(key: string, message: string): void;
}

/** Lets an effect check what its schema cannot, and fill in what depends on other keys. */
function completed<L extends Layer<string>>(
  layer: L,
  effect: Animated<unknown>,
  at: string,
  seamless: boolean,
  report: Report,
): L {
  const { problems, warn, reject } = report;
  const checker: Checker = {
    seamless,
    warn,
    readText: (path) => readText(path, warn),
    reject: (key, message) => reject(`${at}.${key}`, message),
  };
  try {
    return { ...layer, params: effect.complete?.(layer.params, checker) ?? layer.params };
  } catch (error) {
    if (!(error instanceof InputError) || problems.length === 0) throw error;
    problems.push({ message: error.message });
    return layer;
  }
}

function checkSize(
  { effect: { pictureKey }, layer, settings: { width, height } }: Values,
  scale: Preset["scale"],
  report: Report,
) {
  if (width !== "auto" && height !== "auto") {
    const fault = sizeFault({ width, height }, scale);
    if (fault) report.reject("scale", fault);
  } else if (!pictureKey || typeof layer.params[pictureKey] !== "string") {
    const cause = pictureKey ? `params.${pictureKey} is not a picture` : `${layer.effect} has none`;
    report.reject(width === "auto" ? "width" : "height", `"auto" follows a picture, but ${cause}`);
  }
}

/** The stated number of frames, or else the default, which for a loop depends on what moves in it. */
async function lengthOf(
  { effect, layer, post, settings: { frames, seamless } }: Values,
  fps: number,
  warn: Warn,
): Promise<number> {
  if (!seamless) return frames ?? DEFAULT_FRAMES;
  const periods = periodsOf(effect.cycles(layer.params, fps), layer.params);
  for (const { effect: name, params } of post)
    periods.push(...periodsOf((await loadPostEffect(name)).cycles(params, fps), params));
  const tracks = [layer, ...post].flatMap((each) => each.tracks);
  const length = frames ?? naturalLength(periods, tracks);
  for (const message of tracks.flatMap((track) => seamWarning(track, length) ?? [])) warn(message);
  return length;
}

/** The frames shown, and the design with its own count of them. */
async function timingOf(
  values: Values,
  design: Design | undefined,
  report: Report,
): Promise<{ frames: number; design: Design | undefined }> {
  const { fps } = values.settings;
  const length = await lengthOf(values, design?.fps ?? fps, report.warn);
  if (design?.fps === undefined) return { frames: length, design };
  const frames = Math.max(1, Math.round((length * fps) / design.fps));
  if (frames > LIMITS.frames)
    report.reject(
      "fps",
      `at this rate there would be ${formatNumber(frames)} frames; the limit is ${formatNumber(LIMITS.frames)}`,
    );
  return { frames, design: { ...design, frames: length } };
}

export async function checkMerged({ root, name, sources, ...earlier }: MergedPreset): Promise<Preset> {
  const lengths = new Map<string, Origin>();
  const findings: Findings = { problems: [...earlier.problems], files: [], lengths };
  const warnings = [...earlier.warnings];
  const report: Report = {
    problems: findings.problems,
    warn: (message) => void warnings.push(message),
    reject(key, message) {
      const node = splitKey(key).reduce((parent, step) => childOf(parent, step) ?? parent, root);
      findings.problems.push(problemAt(node.origin, splitKey(key).reduce(joinKey), message));
    },
  };

  const stated = await checkValues(root, findings);
  const { settings, post } = stated;
  const layer = completed(stated.layer, stated.effect, "params", settings.seamless, report);
  const values = { ...stated, layer };
  const scale = typeof settings.scale === "number" ? ([settings.scale, settings.scale] as const) : settings.scale;
  checkSize(values, scale, report);
  const { design, warning } = designOf(root, values, lengths);
  if (warning) report.warn(warning);
  if ((design?.width === undefined) !== (design?.height === undefined))
    report.reject("design", "state both its width and its height, or neither");
  const timing = await timingOf(values, design, report);
  if (findings.problems.length > 0) throw presetError(findings.problems);

  return {
    description: undefined,
    palette: undefined,
    maxSize: undefined,
    ...settings,
    ...layer,
    name: name ?? layer.effect,
    ...timing,
    scale,
    post,
    output: [settings.output ?? []].flat(),
    sources,
    inputs: [...new Set(findings.files)],
    warnings,
  };
}
