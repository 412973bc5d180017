import { expect, test } from "vitest";
import { random } from "../../../src/maths/noise.js";
import { logitsOf } from "../../../src/water/mask/model/probes.js";
import { fitPerceptron } from "../../probes/perceptron.js";
import { fitLinear } from "../../probes/regression.js";

const DEPTH = 32;
const featuresOf = (vectors) => ({
  width: vectors.length,
  height: 1,
  depth: vectors[0].length,
  vectors: Float32Array.from(vectors.flat()),
});

test("a hidden layer is rectified before its weights apply", () => {
  const hidden = [
    { bias: 0, weights: [1, -1] },
    { bias: 1, weights: [-1, 0] },
  ];
  const features = featuresOf([
    [3, 1],
    [0, 2],
  ]);
  expect([...logitsOf(features, { bias: 0.5, weights: [2, -3], hidden })]).toEqual([4.5, -2.5]);
});

/** The share of new vectors that a probe gets right. Each repeats two signs, with noise and far from a mean of 0. */
function accuracy(fit, rule) {
  const sampleAt = (seed) => {
    const signs = [0, 1].map((axis) => random(seed, axis) < 0.5);
    const vector = Array.from({ length: DEPTH }, (_, at) => 50 + 9 * signs[at % 2] + 5 * random(seed, at, 1));
    return { vector, target: Number(rule(...signs)), weight: 1 };
  };
  const samples = Array.from({ length: 20_200 }, (_, seed) => sampleAt(seed));
  const heldOut = samples.splice(0, 200);
  const logits = logitsOf(featuresOf(heldOut.map(({ vector }) => vector)), fit(samples, 0.001, 8));
  return heldOut.filter(({ target }, at) => Number(logits[at] > 0) === target).length / heldOut.length;
}

test("a logistic regression learns what a line can part", () => {
  expect(accuracy(fitLinear, (a, b) => a && b)).toBe(1);
});

test("a perceptron learns what no line can part", () => {
  expect(accuracy(fitPerceptron, (a, b) => a !== b)).toBe(1);
});
