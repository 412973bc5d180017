// Probes read log-odds from a patch's vector. Those for water and lettering have a hidden layer, and the others are
// logistic regressions. `npm run fit` writes their weights to probes.json.

import { readFileSync } from "node:fs";
import { packagePath } from "../../../package.js";
import { dot, type PatchFeatures, vectorOf } from "./features.js";

export interface Probe {
  readonly bias: number;
  readonly weights: ArrayLike<number>;
  /** Rectified linear units. If there are any, the weights apply to these, and not to the patch's vector. */
  readonly hidden?: readonly Probe[];
}

export interface Probes {
  readonly water: Probe;
  /** Tells water that has nothing else in its patch from water beside a shore, a swimmer or a mast. */
  readonly open: Probe;
  /** The kinds of water. */
  readonly waves: Probe;
  readonly still: Probe;
  readonly running: Probe;
  /** Of water: whether it is seen from straight above, and whether it falls. */
  readonly above: Probe;
  readonly fall: Probe;
  /** Of land. */
  readonly sand: Probe;
  /** Text, a logo or a date stamp that lies over water. */
  readonly lettering: Probe;
}

let shipped: Probes | undefined;

export function shippedProbes(): Probes {
  shipped ??= JSON.parse(readFileSync(packagePath("dist", "probes.json"), "utf8")) as Probes;
  return shipped;
}

/** The log-odds for each patch. */
export function logitsOf(features: PatchFeatures, { bias, weights, hidden }: Probe): Float32Array {
  const packedWeights = Float32Array.from(weights);
  const units = hidden?.map((unit) => logitsOf(features, unit));
  const inputsOf = (patch: number) =>
    units ? Float32Array.from(units, (unit) => Math.max(0, unit[patch])) : vectorOf(features, patch);
  return new Float32Array(features.width * features.height).map(
    (_, patch) => bias + dot(packedWeights, inputsOf(patch)),
  );
}
