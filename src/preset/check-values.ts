// The first half of checking: each value by itself, against the schema of its effect.

import { parse } from "valibot";
import type { Animated, Effect } from "../effects/effect.js";
import {
  EFFECT_NAMES,
  type EffectName,
  loadEffect,
  loadPostEffect,
  POST_EFFECT_NAMES,
  type PostEffectName,
} from "../effects/registry.js";
import { PresetError, type Problem } from "../errors.js";
import type { Schema, Value } from "../schema/fields.js";
import { findName } from "../text/names.js";
import { type Findings, normalise } from "./normalise.js";
import { coordinatesOf, findShares } from "./positions.js";
import type { Layer, Written } from "./preset.js";
import { ANYTHING, passSchema, presetSchema } from "./schema.js";
import { writtenIn } from "./settings.js";
import { buildTracks, checkTracks } from "./tracks.js";
import { childOf, type Node } from "./tree.js";
import { inWords } from "./unknown-keys.js";

/** A preset whose values are each valid, with defaults filled in. */
export interface Values {
  readonly effect: Effect;
  readonly written: Written;
  readonly layer: Layer<EffectName>;
  readonly post: readonly Layer<PostEffectName>[];
  readonly settings: Omit<
    Value<ReturnType<typeof presetSchema>>,
    "effect" | "params" | "keyframes" | "post" | "extends" | "$schema"
  >;
}

type Params = Layer<string>["params"];
type Unchecked = { params?: unknown; effect?: string; post?: Unchecked[] } | undefined;

export function effectNameIn(root: Node): EffectName | undefined {
  const node = childOf(root, "effect");
  return node?.kind === "scalar" ? findName(String(node.value), EFFECT_NAMES) : undefined;
}

/** The problems in order of file and line, which is how one works through them. */
export function presetError(problems: readonly Problem[]): PresetError {
  const files = [...new Set(problems.map(({ file }) => file))];
  return new PresetError(
    problems.toSorted((a, b) => files.indexOf(a.file) - files.indexOf(b.file) || (a.line ?? 0) - (b.line ?? 0)),
  );
}

async function passesFor(root: Node): Promise<Map<string, Animated<unknown>>> {
  const names = childOf(root, "post") ? POST_EFFECT_NAMES : [];
  return new Map(await Promise.all(names.map(async (name) => [name, await loadPostEffect(name)] as const)));
}

/** Throws with every problem found, those already in `findings` included. */
export async function checkValues(root: Node, findings: Findings, sources: readonly string[]): Promise<Values> {
  const effectName = effectNameIn(root);
  const effect = effectName && (await loadEffect(effectName));
  const passes = await passesFor(root);
  const schema = presetSchema(
    effect?.params ?? ANYTHING,
    [...passes].map(([pass, { params }]) => passSchema(pass, params)),
  );
  const unchecked = normalise(root, schema, "", findings) as Unchecked;
  const refusal = async () => presetError(await Promise.all(findings.problems.map(inWords)));
  if (!effect) throw await refusal();
  const isOnPicture = ({ origin }: Node) => (origin.coordinates ?? coordinatesOf(root)) === "picture";
  const targets = checkTracks(
    childOf(root, "keyframes"),
    "keyframes",
    effect.params,
    unchecked?.params,
    findings,
    isOnPicture,
  );
  const passTargets = (unchecked?.post ?? []).map((pass, index) => {
    const node = childOf(childOf(childOf(root, "post"), index), "keyframes");
    const { params = ANYTHING } = passes.get(pass?.effect ?? "") ?? {};
    return checkTracks(pass && node, `post[${index}].keyframes`, params, pass?.params, findings, isOnPicture);
  });
  if (findings.problems.length > 0) throw await refusal();

  const { effect: _, params, keyframes, post, extends: __, $schema, ...settings } = parse(schema, unchecked);
  const sharesIn = (at: string, layerSchema: Schema, values: unknown) =>
    findShares(root, at, layerSchema, values, isOnPicture, findings.problems);
  return {
    effect,
    written: writtenIn(root, unchecked, schema, sources),
    layer: {
      effect: effectName,
      params: params as Params,
      tracks: buildTracks(targets, keyframes),
      shares: sharesIn("params", effect.params, params),
    },
    post: post.map((pass, index) => ({
      effect: pass.effect as PostEffectName,
      params: pass.params as Params,
      tracks: buildTracks(passTargets[index], pass.keyframes),
      shares: sharesIn(`post.${index}.params`, passes.get(pass.effect)?.params ?? ANYTHING, pass.params),
    })),
    settings: effect.seamlessByDefault && !childOf(root, "seamless") ? { ...settings, seamless: true } : settings,
  };
}
