// A perceptron with one hidden layer, fitted by Adam (Kingma and Ba, 2015) with dropout on its inputs.

import { random } from "../../src/maths/noise.ts";
import { rounded, standardise } from "./standardise.js";

const EPOCHS = 4;
const BATCH = 256;
/** It falls in a straight line to 0. */
const LEARNING_RATE = 0.001;
/** How slowly Adam's means of the gradient, and of its square, forget. */
const [BETA_1, BETA_2] = [0.9, 0.99];
/** The share of the inputs that a batch sees. */
const KEPT = 0.5;

const range = (length) => Array.from({ length }, (_, at) => at);

const shuffled = (items, seed) =>
  items
    .map((item, at) => ({ item, rank: random(seed, at) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);

/** Weights, with what Adam keeps for each. The bias comes last, and starts at 0. */
function neuron(inputs, seed) {
  const zeros = () => new Float64Array(inputs + 1);
  const weights = zeros().map((_, at) => (at < inputs ? (2 * random(seed, at) - 1) / Math.sqrt(inputs) : 0));
  return { weights, gradient: zeros(), first: zeros(), second: zeros() };
}

function activation({ weights }, inputs) {
  let sum = weights[inputs.length];
  for (let at = 0; at < inputs.length; at++) sum += weights[at] * inputs[at];
  return sum;
}

function addGradient({ gradient }, inputs, error) {
  for (let at = 0; at < inputs.length; at++) gradient[at] += error * inputs[at];
  gradient[inputs.length] += error;
}

function descend({ weights, gradient, first, second }, penalty, step, steps) {
  const rate = (LEARNING_RATE * (1 - step / steps) * Math.sqrt(1 - BETA_2 ** step)) / (1 - BETA_1 ** step);
  for (let at = 0; at < weights.length; at++) {
    const slope = gradient[at] + (at < weights.length - 1 ? penalty * weights[at] : 0);
    first[at] = BETA_1 * first[at] + (1 - BETA_1) * slope;
    second[at] = BETA_2 * second[at] + (1 - BETA_2) * slope * slope;
    weights[at] -= (rate * first[at]) / (Math.sqrt(second[at]) + 1e-8);
  }
  gradient.fill(0);
}

/** The samples and `penalty` are as for `fitLinear`. */
export function fitPerceptron(samples, penalty, units) {
  const { depth, means, deviations, unscaled } = standardise(samples);
  const [hidden, output] = [range(units).map((unit) => neuron(depth, unit)), neuron(units, units)];
  const order = range(EPOCHS).flatMap((epoch) => shuffled(samples, -1 - epoch));
  const steps = Math.floor(order.length / BATCH);
  const [inputs, rectified] = [new Float64Array(depth), new Float64Array(units)];
  for (let step = 1; step <= steps; step++) {
    // Each sample reads these at an offset of its own, and so drops other inputs.
    const dropout = new Float64Array(depth + BATCH).map((_, at) => (random(units + step, at) < KEPT ? 1 / KEPT : 0));
    for (const [offset, { vector, target, weight }] of order.slice((step - 1) * BATCH, step * BATCH).entries()) {
      for (let at = 0; at < depth; at++)
        inputs[at] = (dropout[offset + at] * (vector[at] - means[at])) / deviations[at];
      for (let unit = 0; unit < units; unit++) rectified[unit] = Math.max(0, activation(hidden[unit], inputs));
      const error = (weight / BATCH) * (1 / (1 + Math.exp(-activation(output, rectified))) - target);
      addGradient(output, rectified, error);
      for (let unit = 0; unit < units; unit++)
        if (rectified[unit] > 0) addGradient(hidden[unit], inputs, error * output.weights[unit]);
    }
    for (const unit of [...hidden, output]) descend(unit, penalty, step, steps);
  }
  return {
    ...rounded({ bias: output.weights[units], weights: output.weights.subarray(0, units) }),
    hidden: hidden.map(({ weights }) => rounded(unscaled(weights, weights[depth]))),
  };
}
