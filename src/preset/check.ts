// The second half of checking: what the values mean together.

import type { Animated } from "../effects/effect.js";
import { loadPostEffect } from "../effects/registry.js";
import { InputError, type Problem, type Warn } from "../errors.js";
import { readText } from "../files/read.js";
import { LIMITS } from "../limits.js";
import { TRANSPARENT } from "../pictures/fit.js";
import { pictureLoader } from "../pictures/load.js";
import type { Checker } from "../schema/checker.js";
import { formatNumber } from "../text/numbers.js";
import type { ProbeOptions } from "../video/probe.js";
import { timingOf } from "../video/timing.js";
import { checkValues, presetError, type Values } from "./check-values.js";
import { designOf } from "./design.js";
import { ignoredKeys } from "./ignored.js";
import type { Findings, Statement } from "./normalise.js";
import type { Layer, Preset } from "./preset.js";
import { framebufferSize, sizeFault, webScale } from "./size.js";
import { lengthOf } from "./timing.js";
import { childOf, joinKey, type Node, problemAt, splitKey } from "./tree.js";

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

/** Lets an effect check what its schema cannot. */
function checkedBy<L extends Layer<string>>(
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
    return { ...layer, params: effect.check?.(layer.params, checker) ?? layer.params };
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
  const picture = pictureKey && layer.params[pictureKey];
  if (width !== "auto" && height !== "auto") {
    const fault = sizeFault({ width, height }, scale);
    if (fault) report.reject("scale", fault);
  } else if (!layer.params.video && (typeof picture !== "string" || picture === TRANSPARENT)) {
    const cause = pictureKey ? `params.${pictureKey} is not a picture` : `${layer.effect} has none`;
    report.reject(width === "auto" ? "width" : "height", `"auto" follows a picture, but ${cause}`);
  }
}

/** Examines `params.video`, if there is one. `fps` is the stated rate. */
async function checkVideo(
  { layer }: Values,
  fps: number | undefined,
  options: ProbeOptions,
  report: Report,
): Promise<Preset["video"]> {
  const { video: path, start = 0 } = layer.params as { video?: string | false; start?: number };
  if (!path) return undefined;
  const info = await (await import("../video/index.js")).examineVideo(path, { ...options, fps });
  for (const warning of info.warnings) report.warn(warning);
  const timing = timingOf(info.times, start);
  if (!timing)
    report.reject(
      "params.start",
      `found ${start}, but the video is only ${formatNumber(info.times.at(-1) ?? 0)} s long`,
    );
  return timing && { ...info, timing };
}

export async function checkMerged(
  { root, name, sources, ...earlier }: MergedPreset,
  options: ProbeOptions,
): Promise<Preset> {
  const statements = new Map<string, Statement>();
  const findings: Findings = { problems: [...earlier.problems], files: [], stated: statements };
  const warnings = [...earlier.warnings];
  const report: Report = {
    problems: findings.problems,
    warn: (message) => void warnings.push(message),
    reject(key, message) {
      const node = splitKey(key).reduce((parent, step) => childOf(parent, step) ?? parent, root);
      findings.problems.push(problemAt(node.origin, splitKey(key).reduce(joinKey), message));
    },
  };

  const stated = await checkValues(root, findings, sources);
  const { duration, maxSize, panels, ...settings } = stated.settings;
  if (duration !== undefined && settings.frames !== undefined)
    report.reject("duration", "state either duration or frames, not both");
  const layer = checkedBy(stated.layer, stated.effect, "params", settings.seamless, report);
  const post: Preset["post"][number][] = [];
  for (const [index, pass] of stated.post.entries()) {
    post.push(checkedBy(pass, await loadPostEffect(pass.effect), `post.${index}.params`, settings.seamless, report));
  }
  const values = { ...stated, layer, post };
  const factor = settings.scale === "auto" ? 1 : settings.scale;
  const scale = typeof factor === "number" ? ([factor, factor] as const) : factor;
  checkSize(values, scale, report);
  const { design, warning } = designOf(root, values, statements);
  if (warning) report.warn(warning);
  if ((design?.width === undefined) !== (design?.height === undefined))
    report.reject("design", "state both its width and its height, or neither");
  const explicitFps = childOf(root, "fps") && settings.fps;
  const video = await checkVideo(values, explicitFps, options, report);
  const fps = explicitFps ?? video?.timing.fps ?? settings.fps;
  const length = await lengthOf(values, fps, design, video, report.warn);
  if (length.frames > LIMITS.frames) {
    report.reject(
      duration === undefined ? "fps" : "duration",
      `at this rate there would be ${formatNumber(length.frames)} frames; the limit is ${formatNumber(LIMITS.frames)}`,
    );
  }
  const usersKeys = [...statements].filter(([, { origin }]) => !origin.isBuiltIn).map(([key]) => key);
  warnings.push(...(await ignoredKeys(values, usersKeys)));
  if (findings.problems.length > 0) throw presetError(findings.problems);

  const preset: Preset = {
    description: undefined,
    palette: undefined,
    ...settings,
    ...(typeof maxSize === "object" ? { maxSize: maxSize.gif, maxSizes: maxSize } : { maxSize }),
    ...layer,
    name: name ?? layer.effect,
    ...length,
    fps,
    video,
    scale,
    post,
    output: [settings.output ?? []].flat(),
    sources,
    inputs: [...new Set([...findings.files, ...(video?.source.kind === "files" ? video.source.files : [])])],
    stated: usersKeys,
    written: stated.written,
    warnings,
  };
  if (settings.scale !== "auto") return preset;
  return {
    ...preset,
    scale: webScale(
      await framebufferSize(
        preset,
        stated.effect,
        pictureLoader(() => {}),
      ),
    ),
  };
}
