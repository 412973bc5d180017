// Takes the place of src/transformer/index.ts. A patch's vector is its mean red, green and blue, and the least of those.

export const PATCH = 14;

export async function runNetwork(_weights, { width, height, data }, blocks) {
  const columns = width / PATCH;
  const means = Array.from({ length: 1 + columns * (height / PATCH) }, () => [0, 0, 0]);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const mean = means[1 + Math.floor(pixel / width / PATCH) * columns + Math.floor((pixel % width) / PATCH)];
    for (let channel = 0; channel < 3; channel++) mean[channel] += data[4 * pixel + channel] / (255 * PATCH * PATCH);
  }
  return Float32Array.from(means.flatMap((mean) => blocks.flatMap(() => [...mean, Math.min(...mean)])));
}
