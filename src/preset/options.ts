// Lays what a command or a program gives for one run over a preset's tree.

import { resolve } from "node:path";
import { EFFECT_NAMES, loadEffect } from "../effects/registry.js";
import type { Problem } from "../errors.js";
import { findName, fold } from "../text/names.js";
import { effectNameIn } from "./check-values.js";
import { withDefaults, withExample } from "./defaults.js";
import { implicitList, mediumOverrides, type OverrideContext, withOverrides } from "./overrides.js";
import type { Preset } from "./preset.js";
import { childOf, type Node, type Origin, problemAt } from "./tree.js";

export interface LoadOptions {
  /** Values that win over the preset's, by key: `{ frames: 50, "params.light.strength": 2 }`. */
  readonly overrides?: Readonly<Record<string, unknown>>;
  /** Replaces the effect's picture. */
  readonly image?: string;
  /** Replaces it with a video. */
  readonly video?: string;
  /** The ffmpeg that reads a video. */
  readonly ffmpeg?: string;
  /** Stops the examination of a long video with an `AbortError`. */
  readonly signal?: AbortSignal;
  /** What relative paths in these options, and in a preset that is not a file, start from. By default the working directory. */
  readonly cwd?: string;
  /** What messages call the overrides. */
  readonly overridesLabel?: string;
}

function originOf({ overridesLabel = "overrides", cwd = "" }: LoadOptions): Origin {
  return { file: overridesLabel, folder: resolve(cwd), isOverride: true };
}

function withMedium(root: Node, { image, video }: LoadOptions, name: string, context: OverrideContext): Node {
  const { effect, origin, problems } = context;
  const file = video ?? image;
  if (!effect || file === undefined) return root;
  const kind = video === undefined ? "image" : "video";
  const hasBoth = video !== undefined && image !== undefined;
  const medium = hasBoth ? "give an image or a video, not both" : mediumOverrides(kind, file, name, effect);
  if (typeof medium !== "string") return withOverrides(root, medium, context);
  problems.push(problemAt(origin, kind, medium));
  return root;
}

/** The tree with the picture or the video of the options, or else with the example of its effect's own picture. */
export async function withPicture(root: Node, options: LoadOptions, problems: Problem[]): Promise<Node> {
  const name = effectNameIn(root);
  if (!name) return root;
  const effect = await loadEffect(name);
  return withExample(withMedium(root, options, name, { origin: originOf(options), problems, effect }), effect);
}

/** The tree with the overrides, the picture or video, and the effect's example. `check` gives the defaults of a tree. */
export async function withOptions(
  written: Node,
  options: LoadOptions,
  problems: Problem[],
  check: (root: Node) => Promise<Preset>,
): Promise<Node> {
  const overrides = Object.entries(options.overrides ?? {}).filter(([, value]) => value !== undefined);
  const named = overrides.findLast(([key]) => fold(key) === "effect");
  const effectName = named ? findName(String(named[1]), EFFECT_NAMES) : effectNameIn(written);
  const effect = effectName && (await loadEffect(effectName));
  const context = { origin: originOf(options), problems, effect };

  // An item of a default list is set last, since that list can depend on every other value.
  const plain = overrides.filter(([key]) => !implicitList(written, key));
  const intoDefaults = overrides.filter(([key]) => implicitList(written, key));
  let root = withOverrides(written, plain, context);
  // Each panel of a figure gets its picture later, since it may have another effect.
  if (!childOf(root, "panels")) root = await withPicture(root, options, problems);
  for (const override of intoDefaults) {
    const defaults = implicitList(root, override[0]) && (await withDefaults(await check(root)));
    root = withOverrides(root, [override], { ...context, defaults });
  }
  return root;
}
