// Logistic regression on standardised features, by L-BFGS (Nocedal, 1980).

import { rounded, standardise } from "./standardise.js";

const ITERATIONS = 30;
const HISTORY = 10;

function dot(a, b) {
  let [first, second, third, fourth] = [0, 0, 0, 0];
  for (let at = 0; at < a.length; at += 4) {
    first += a[at] * b[at];
    second += a[at + 1] * b[at + 1];
    third += a[at + 2] * b[at + 2];
    fourth += a[at + 3] * b[at + 3];
  }
  return first + second + third + fourth;
}

function addScaled(target, values, scale) {
  for (let at = 0; at < values.length; at++) target[at] += scale * values[at];
  return target;
}

const plus = (a, b, scale) => addScaled(a.slice(), b, scale);

/** The two-loop recursion: the gradient times an estimate of the inverse Hessian. */
function newtonStep(gradient, history) {
  const step = gradient.slice();
  const alphas = history.toReversed().map(({ move, change }) => {
    const alpha = dot(move, step) / dot(move, change);
    addScaled(step, change, -alpha);
    return alpha;
  });
  const last = history.at(-1);
  const scaled = step.map(
    (component) => component * (last ? dot(last.move, last.change) / dot(last.change, last.change) : 0.05),
  );
  for (const { move, change } of history)
    addScaled(scaled, move, alphas.pop() - dot(change, scaled) / dot(move, change));
  return scaled;
}

function minimise(evaluate, length) {
  let point = new Float64Array(length);
  let now = evaluate(point);
  const history = [];
  for (let count = 0; count < ITERATIONS; count++) {
    const step = newtonStep(now.gradient, history.slice(-HISTORY));
    for (let size = 1; size > 1e-4; size /= 3) {
      const next = plus(point, step, -size);
      const then = evaluate(next);
      if (!(then.loss < now.loss)) continue;
      history.push({ move: plus(next, point, -1), change: plus(then.gradient, now.gradient, -1) });
      [point, now] = [next, then];
      break;
    }
  }
  return point;
}

/** Each sample has a `vector`, a `target` from 0 to 1 and a `weight`. `penalty` is the L2 weight on the mean loss. */
export function fitLinear(samples, penalty) {
  const { depth, means, deviations, unscaled } = standardise(samples);
  const total = samples.reduce((sum, { weight }) => sum + weight, 0);
  const probeAt = (point) => unscaled(point, point[depth]);
  const evaluate = (point) => {
    const { bias, weights } = probeAt(point);
    const sums = new Float64Array(depth);
    const gradient = new Float64Array(point.length);
    let loss = (penalty / 2) * dot(point.subarray(0, depth), point);
    for (const { vector, target, weight } of samples) {
      const logit = bias + dot(vector, weights);
      const error = (weight / total) * (1 / (1 + Math.exp(-logit)) - target);
      loss += (weight / total) * (Math.max(logit, 0) + Math.log1p(Math.exp(-Math.abs(logit))) - target * logit);
      addScaled(sums, vector, error);
      gradient[depth] += error;
    }
    for (let at = 0; at < depth; at++)
      gradient[at] = (sums[at] - means[at] * gradient[depth]) / deviations[at] + penalty * point[at];
    return { loss, gradient };
  };
  // The bias follows the weights, and the length stays a multiple of four.
  return rounded(probeAt(minimise(evaluate, depth + 4)));
}
