import { parse } from "valibot";
import type { Animated, Checker } from "../effects/effect.js";
import {
  EFFECT_NAMES,
  type EffectName,
  loadEffect,
  loadPostEffect,
  POST_EFFECT_NAMES,
  type PostEffectName,
} from "../effects/registry.js";
import { InputError, PresetError, type Problem } from "../errors.js";
import { readText } from "../text/files.js";
import { findName } from "../text/names.js";
import { conform, type Findings } from "./conform.js";
import { naturalLength, periodsOf, seamWarning } from "./loop-length.js";
import type { Layer, Preset } from "./preset.js";
import { ANYTHING, DEFAULT_FRAMES, passSchema, presetSchema } from "./schema.js";
import { sizeFault } from "./size.js";
import { buildTracks, checkTracks } from "./tracks.js";
import { childOf, joinKey, type Node, problemAt, splitKey } from "./tree.js";

/** A preset with everything that it extends and every override merged in. */
export interface Draft {
  readonly root: Node;
  readonly name: string | undefined;
  readonly sources: readonly string[];
  readonly problems: readonly Problem[];
  readonly warnings: readonly string[];
}

type Params = Layer<string>["params"];
type Loose = { params?: unknown; effect?: string; post?: Loose[] } | undefined;

export function effectNameIn(root: Node): EffectName | undefined {
  const node = childOf(root, "effect");
  return node?.kind === "scalar" ? findName(String(node.value), EFFECT_NAMES) : undefined;
}

/** In order of file and line, which is how one works through them. */
function failure(problems: readonly Problem[]): PresetError {
  const files = [...new Set(problems.map(({ file }) => file))];
  return new PresetError(
    problems.toSorted((a, b) => files.indexOf(a.file) - files.indexOf(b.file) || (a.line ?? 0) - (b.line ?? 0)),
  );
}

async function passesFor(root: Node): Promise<Map<string, Animated<unknown>>> {
  const names = childOf(root, "post") ? POST_EFFECT_NAMES : [];
  return new Map(await Promise.all(names.map(async (name) => [name, await loadPostEffect(name)] as const)));
}

export async function checkDraft({ root, name, sources, ...earlier }: Draft): Promise<Preset> {
  const findings: Findings = { problems: [...earlier.problems], files: [] };
  const warnings = [...earlier.warnings];
  const warn = (message: string) => void warnings.push(message);
  const reject = (key: string, message: string) => {
    const node = splitKey(key).reduce((parent, step) => childOf(parent, step) ?? parent, root);
    findings.problems.push(problemAt(node.origin, splitKey(key).reduce(joinKey), message));
  };

  // First what each value shows by itself.
  const effectName = effectNameIn(root);
  const effect = effectName && (await loadEffect(effectName));
  const passes = await passesFor(root);
  const schema = presetSchema(
    effect?.params ?? ANYTHING,
    [...passes].map(([pass, { params }]) => passSchema(pass, params)),
  );
  const loose = conform(root, schema, "", findings) as Loose;
  if (!effect) throw failure(findings.problems);
  const targets = checkTracks(childOf(root, "keyframes"), "keyframes", effect.params, loose?.params, findings);
  const passTargets = (loose?.post ?? []).map((pass, index) => {
    const node = childOf(childOf(childOf(root, "post"), index), "keyframes");
    const { params = ANYTHING } = passes.get(pass?.effect ?? "") ?? {};
    return checkTracks(pass && node, `post[${index}].keyframes`, params, pass?.params, findings);
  });
  if (findings.problems.length > 0) throw failure(findings.problems);

  // Then what the values mean together.
  const { keyframes, post, scale, output, frames, extends: _, $schema, ...stated } = parse(schema, loose);
  const checker: Checker = {
    seamless: stated.seamless,
    warn,
    readText: (path) => readText(path, warn),
    reject: (key, message) => reject(`params.${key}`, message),
  };
  let params = stated.params as Params;
  try {
    params = (effect.complete?.(params, checker) ?? params) as Params;
  } catch (error) {
    if (!(error instanceof InputError) || findings.problems.length === 0) throw error;
    findings.problems.push({ message: error.message });
  }
  const factors = typeof scale === "number" ? ([scale, scale] as const) : scale;
  const { width, height, fps, seamless } = stated;
  if (width === "auto" || height === "auto") {
    const picture = effect.pictureKey && params[effect.pictureKey];
    const needs = effect.pictureKey ? `params.${effect.pictureKey} is not a picture` : `${effectName} has none`;
    if (typeof picture !== "string")
      reject(width === "auto" ? "width" : "height", `"auto" follows a picture, but ${needs}`);
  } else {
    const fault = sizeFault({ width, height }, factors);
    if (fault) reject("scale", fault);
  }
  if (findings.problems.length > 0) throw failure(findings.problems);

  const tracks = buildTracks(targets, keyframes);
  const layers = post.map((pass, index) => ({
    effect: pass.effect as PostEffectName,
    params: pass.params as Params,
    tracks: buildTracks(passTargets[index], pass.keyframes),
  }));
  const allTracks = [...tracks, ...layers.flatMap((layer) => layer.tracks)];
  const periods = [
    ...periodsOf(effect.cycles(params, fps), params),
    ...layers.flatMap((layer) => periodsOf(passes.get(layer.effect)?.cycles(layer.params, fps) ?? [], layer.params)),
  ];
  const length = frames ?? (seamless ? naturalLength(periods, allTracks) : DEFAULT_FRAMES);
  if (seamless) warnings.push(...allTracks.flatMap((track) => seamWarning(track, length) ?? []));

  return {
    description: undefined,
    palette: undefined,
    maxSize: undefined,
    ...stated,
    name: name ?? effectName,
    params,
    tracks,
    frames: length,
    scale: factors,
    post: layers,
    output: [output ?? []].flat(),
    sources,
    inputs: [...new Set(findings.files)],
    warnings,
  };
}
