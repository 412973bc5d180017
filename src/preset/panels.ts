// Reads the panels of a figure. Each is the rest of the preset with its own keys merged in, and is checked as any preset is.

import { isDeepStrictEqual } from "node:util";
import { loadEffect } from "../effects/registry.js";
import { PresetError, type Problem } from "../errors.js";
import { fontFault } from "../pictures/font/typeset.js";
import { findName, fold } from "../text/names.js";
import { checkMerged, type MergedPreset } from "./check.js";
import { effectNameIn, presetError } from "./check-values.js";
import { figureOf, inStep, scaledForWeb, type Timing } from "./figure.js";
import { writtenInFigure } from "./figure-settings.js";
import { normalise } from "./normalise.js";
import { type LoadOptions, withPicture } from "./options.js";
import { withoutOtherLength } from "./overrides.js";
import { coordinatesOf } from "./positions.js";
import type { Panel, Preset } from "./preset.js";
import { inherit, type Reader } from "./read.js";
import { CLIP_KEYS, FIGURE_KEYS, LABEL } from "./schema.js";
import {
  childOf,
  fromValue,
  joinKey,
  merge,
  type Node,
  nodeAt,
  type ObjectNode,
  problemAt,
  withCoordinates,
  withEntries,
} from "./tree.js";

/** A panel with an effect of its own takes none of these from the figure. */
const EFFECT_KEYS = ["effect", "extends", "params", "keyframes", "post"];
/** These hold in a panel's own base, unless the figure states them. */
const TIMING_KEYS = ["frames", "duration", "fps", "seamless"];

const isClipKey = (key: string) => findName(key, CLIP_KEYS) !== undefined;
const inPanel = (index: number, problem: Problem): Problem => ({
  ...problem,
  key: [`panels[${index}]`, problem.key].filter(Boolean).join("."),
});

/** One panel before it is checked. */
interface PanelTree {
  readonly root: Node;
  /** The part of it that does not come from the figure. */
  readonly own: Node;
  readonly label: string | undefined;
  /** The files that it extends, and all that its tree comes from. */
  readonly bases: readonly string[];
  readonly sources: readonly string[];
}

function labelOf(node: Node, shared: Node, problems: Problem[]): string | undefined {
  const stated = childOf(node, "label");
  const label = stated && (normalise(stated, LABEL, "label", { problems, files: [] }) as string | undefined);
  const fault = label && !nodeAt(shared, "labels.font") && fontFault(label.replaceAll("\r", ""));
  if (stated && fault) problems.push(problemAt(stated.origin, "label", fault.replace('"font"', '"labels.font"')));
  return label;
}

/** Throws with the faults of the panel's own form. Their keys start from the panel. */
function treeOf(node: Node, shared: ObjectNode, figure: MergedPreset, warnings: string[]): PanelTree {
  if (node.kind !== "object")
    throw new PresetError([problemAt(node.origin, undefined, 'a panel is an object, such as { "label": "Calm" }')]);
  const reader: Reader = { sources: figure.sources.slice(0, 1), problems: [], warnings };
  const { problems } = reader;
  for (const [folded, entry] of withEntries(node, isClipKey).entries) {
    const rule =
      folded === "panels" ? "panels cannot be nested" : "this belongs to the whole figure; state it beside panels";
    problems.push(problemAt(entry.node.origin, entry.key, rule));
  }
  const label = labelOf(node, shared, problems);
  const base = inherit(
    withEntries(node, (key) => key === "extends"),
    reader,
  ) as ObjectNode;
  if (childOf(base, "panels"))
    problems.push(problemAt(node.origin, "extends", "this is a figure, and panels cannot be nested"));
  if (problems.length > 0) throw new PresetError(problems);

  const hasOwnEffect = ["effect", "extends"].some((key) => childOf(node, key));
  // What a built-in preset says of its own effect, such as its warm-up, would not suit another.
  const suitsAnyEffect = (key: string, { origin }: Node) =>
    !EFFECT_KEYS.includes(key) && (!origin.isBuiltIn || isClipKey(key) || key === "width" || key === "height");
  const inherited = hasOwnEffect ? withEntries(shared, suitsAnyEffect) : shared;
  const fromBase = withoutOtherLength(
    withEntries(base, (key) => !isClipKey(key) || TIMING_KEYS.includes(key)),
    inherited.entries.keys(),
  ) as ObjectNode;
  const stated = withEntries(node, (key) => key !== "label");
  const own = merge(
    withEntries(fromBase, (key) => !inherited.entries.has(key)),
    stated,
  );
  const root = merge(merge(fromBase, withCoordinates(inherited, coordinatesOf(shared))), stated);
  const bases = reader.sources.slice(Math.min(1, figure.sources.length));
  return { root, own, label, bases, sources: hasOwnEffect ? bases : figure.sources };
}

/** `found` has the problems of each panel. */
type IsShared = (problem: Problem, found: readonly (readonly Problem[])[]) => boolean;

/** Does something for each panel, and throws with the problems of all. One that they share is reported once. */
async function forEachPanel<Item, Result>(
  items: readonly Item[],
  action: (item: Item) => Result | Promise<Result>,
  isShared: IsShared = () => false,
): Promise<Result[]> {
  const results: Result[] = [];
  const found: (readonly Problem[])[] = items.map(() => []);
  for (const [index, item] of items.entries()) {
    try {
      results.push(await action(item));
    } catch (error) {
      if (!(error instanceof PresetError)) throw error;
      found[index] = error.problems;
    }
  }
  const problems = found.flatMap((list, index) =>
    list.map((one) => (isShared(one, found) ? one : inPanel(index, one))),
  );
  if (problems.length > 0) throw presetError([...new Map(problems.map((one) => [JSON.stringify(one), one])).values()]);
  return results;
}

/** The keys of the user's that no panel takes: a flag that each panel overrules, or the `params` of an effect that none has. */
function unusedKeys(node: Node, key: string, trees: readonly PanelTree[]): string[] {
  const takers = trees.filter(({ root }) => key === "" || nodeAt(root, key)?.origin.file === node.origin.file);
  if (node.kind === "object")
    return [...node.entries.values()].flatMap((entry) => unusedKeys(entry.node, joinKey(key, entry.key), trees));
  const isOverruled = node.origin.isOverride ? takers.length === 0 : trees.every(({ root }) => !nodeAt(root, key));
  return isOverruled && !node.origin.isBuiltIn && fold(key) !== "extends" ? [key] : [];
}

export async function checkFigure(figure: MergedPreset, options: LoadOptions): Promise<Preset> {
  const list = childOf(figure.root, "panels") as Node;
  const problems = [...figure.problems];
  normalise(list, FIGURE_KEYS.panels, "panels", { problems, files: [] });
  if (list.kind !== "list" || problems.length > 0) throw presetError(problems);
  const shared = withEntries(figure.root as ObjectNode, (key) => key !== "panels");
  const warnings = [...figure.warnings];
  const trees = await forEachPanel(list.items, (node) => treeOf(node, shared, figure, warnings));
  for (const key of unusedKeys(shared, "", trees)) warnings.push(`${key} has no effect, because no panel takes it`);

  // `--image` passes over the panels that have no picture, unless none has.
  const effects = await Promise.all(
    trees.map(({ root }) => effectNameIn(root)).map((name) => name && loadEffect(name)),
  );
  const takesPicture = (tree: PanelTree) =>
    effects[trees.indexOf(tree)]?.pictureKey !== undefined || !effects.some((effect) => effect?.pictureKey);
  const check = async (tree: PanelTree, timing: Timing): Promise<Panel> => {
    const agreed = fromValue(timing, { ...tree.root.origin, isBuiltIn: true }, []);
    const timed = { ...merge(withoutOtherLength(tree.root, Object.keys(timing)), agreed), origin: tree.root.origin };
    const problems: Problem[] = [];
    const root = await withPicture(timed, takesPicture(tree) ? options : {}, problems);
    return {
      ...(await checkMerged({ ...figure, root, sources: tree.sources, problems, warnings: [] }, options)),
      label: tree.label,
    };
  };
  // A fault is the figure's if it lies in a key of the figure, and every panel that takes that key has it.
  const isShared: IsShared = (problem, found) => {
    const { key = "" } = problem;
    const takes = ({ root, own }: PanelTree) => nodeAt(root, key) !== undefined && !nodeAt(own, key);
    return trees.every((tree, index) => takes(tree) === found[index].some((one) => isDeepStrictEqual(one, problem)));
  };
  const panels = await inStep(trees, await forEachPanel(trees, (tree) => check(tree, {}), isShared), check);

  const preset = figureOf(panels);
  const written = writtenInFigure(preset, trees, figure);
  return {
    ...preset,
    name: figure.name ?? "figure",
    sources: [...new Set([...figure.sources, ...trees.flatMap(({ bases }) => bases)])],
    ...(written.settings.scale === "auto" && (await scaledForWeb(preset))),
    written,
    warnings: [...warnings, ...preset.warnings],
  };
}
