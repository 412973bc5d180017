// Probes are fitted to features with a mean of 0 and a deviation of 1. That scaling is then folded into their weights.

export function standardise(samples) {
  const depth = samples[0].vector.length;
  const [means, variances] = [new Float64Array(depth), new Float64Array(depth)];
  for (const { vector } of samples) for (let at = 0; at < depth; at++) means[at] += vector[at] / samples.length;
  for (const { vector } of samples)
    for (let at = 0; at < depth; at++) variances[at] += (vector[at] - means[at]) ** 2 / samples.length;
  const deviations = variances.map((variance) => Math.sqrt(variance) || 1);
  /** The probe that gives the same on features as they are. */
  const unscaled = (scaledWeights, bias) => {
    const weights = deviations.map((deviation, at) => scaledWeights[at] / deviation);
    return { bias: weights.reduce((sum, weight, at) => sum - weight * means[at], bias), weights };
  };
  return { depth, means, deviations, unscaled };
}

/** As it is written to the file. */
export function rounded({ bias, weights }) {
  const short = (value) => Number(value.toPrecision(4));
  return { bias: short(bias), weights: Array.from(weights, short) };
}
