// DINOv2's vision transformer (Oquab and others, 2023), with the tensor names that Hugging Face gives it.
//
// Tokens meet only in attention, through each other's keys and values. So the network runs in steps, within which each
// panel of tokens is independent. Step 0 embeds the patches, and step N runs block N. Each ends by making the keys and
// values for the next.

import type { Picture } from "../raster/bitmap.js";
import { addPosition, PATCH, PATCH_VALUES, readPatch } from "./embedding.js";
import { addScaled, LANES, layerNorm, type QuantisedMatrix, workspace } from "./operations.js";
import { type Tensors, tensorsIn } from "./safetensors.js";

const HEAD_WIDTH = 64;

/** One pass of the network over a picture. Its arrays are shared among threads. */
export interface Inference {
  /** A safetensors file. */
  readonly weights: SharedArrayBuffer;
  /** The input. Its sides are multiples of `PATCH`. */
  readonly picture: Picture;
  /** The number of tokens: the class token, and then the patches row by row. They are worked on in panels of eight. */
  readonly tokens: number;
  readonly panels: number;
  /** The channels of a token. */
  readonly width: number;
  /** The blocks whose results are wanted, counting from 1, in rising order. */
  readonly blocks: readonly number[];
  /** The residual stream: [panel][width][8]. */
  readonly stream: Float32Array;
  /** Keys and values are double-buffered, so that one block's can be read while the next block's are written. */
  readonly keys: readonly Float32Array[]; // [head][token][64]
  readonly values: readonly Float32Array[]; // [width][token]
  /** Each wanted block's result, through the final layer norm: [token][block][width]. */
  readonly output: Float32Array;
  /** For each step, the next panel that no thread has taken. */
  readonly nextPanels: Int32Array;
}

const shared = (length: number) => new Float32Array(new SharedArrayBuffer(4 * length));

export function inferenceFor(weights: SharedArrayBuffer, picture: Picture, blocks: readonly number[]): Inference {
  const width = tensorsIn(weights)["layernorm.weight"].length;
  const tokens = 1 + (picture.width / PATCH) * (picture.height / PATCH);
  const panels = Math.ceil(tokens / LANES);
  const [stream, ...attended] = Array.from({ length: 5 }, () => shared(panels * LANES * width));
  return {
    ...{ weights, picture, tokens, panels, width, blocks, stream },
    keys: attended.slice(0, 2),
    values: attended.slice(2),
    output: shared(tokens * blocks.length * width),
    nextPanels: new Int32Array(shared(1 + Math.max(...blocks)).buffer),
  };
}

/** Returns a generator function that takes panels through one step, until none is left. It yields after each panel. */
export function stepRunner(inference: Inference) {
  const { picture, tokens, panels, width, blocks } = inference;
  const tensors: Tensors = tensorsIn(inference.weights);
  const paddedTokens = panels * LANES;
  const hiddenWidth = tensors["encoder.layer.0.mlp.fc1.bias"].length;
  const linearRows = 6 * width + hiddenWidth;
  const { arrays, quantiseRows, multiply, softmax, gelu } = workspace({
    floats: {
      // A matrix on its way to being quantised, and the biases of this step's linear layers.
      unquantised: width * Math.max(paddedTokens, hiddenWidth, PATCH_VALUES, width),
      biases: linearRows,
      noBias: Math.max(paddedTokens, HEAD_WIDTH),
      // The rest are panels: [channel][8].
      pixels: LANES * PATCH_VALUES,
      normed: LANES * width, // a layer norm's result, which is the input of the next linear layer
      queries: LANES * width,
      attention: LANES * paddedTokens, // one head's scores for every token, and then their softmax
      attended: LANES * width, // every head's weighted sum of the values
      hidden: LANES * hiddenWidth, // the feed-forward layer's activations
      change: LANES * width, // what a branch adds to the residual stream
      newKeys: LANES * width,
      newValues: LANES * width,
    },
    levels: width * (4 * width + 2 * hiddenWidth + PATCH_VALUES + 2 * paddedTokens),
    rows: linearRows + width + (width / HEAD_WIDTH) * paddedTokens,
    depth: Math.max(paddedTokens, hiddenWidth, PATCH_VALUES, width),
  });
  const { noBias, pixels, normed, queries, attention, attended, hidden, change, newKeys, newValues } = arrays;

  /** How much of the workspace this step's matrices and biases have taken. The next step starts again from 0. */
  let used = { levels: 0, rows: 0, biases: 0 };
  const quantised = (matrix: Float32Array, depth: number): QuantisedMatrix => {
    const target = { levels: arrays.levels.subarray(used.levels), steps: arrays.steps.subarray(used.rows) };
    arrays.unquantised.set(matrix);
    quantiseRows(arrays.unquantised, target, matrix.length / depth, depth);
    used.levels += matrix.length;
    used.rows += matrix.length / depth;
    return target;
  };

  /** Returns a function that applies a linear layer to a panel. */
  const linear = (name: string) => {
    const rows = tensors[`${name}.bias`].length;
    const depth = tensors[`${name}.weight`].length / rows;
    const [matrix, bias] = [quantised(tensors[`${name}.weight`], depth), arrays.biases.subarray(used.biases)];
    bias.set(tensors[`${name}.bias`]);
    used.biases += rows;
    return (input: Float32Array, output: Float32Array) => multiply(matrix, bias, input, output, rows, depth);
  };
  const norm = (name: string, state: Float32Array) =>
    layerNorm(state, tensors[`${name}.weight`], tensors[`${name}.bias`], normed);

  const embedding = () => {
    const project = linear("embeddings.patch_embeddings.projection");
    const positions = tensors["embeddings.position_embeddings"];
    const grid = { width: picture.width / PATCH, height: picture.height / PATCH };
    return (state: Float32Array, first: number) => {
      const patches = Array.from({ length: LANES }, (_, lane) => ({ lane, patch: first + lane - 1 }))
        .filter(({ patch }) => patch >= 0 && patch < tokens - 1)
        .map(({ lane, patch }) => ({ lane, x: patch % grid.width, y: Math.floor(patch / grid.width) }));
      pixels.fill(0);
      for (const { x, y, lane } of patches) readPatch(picture, x, y, pixels, lane);
      project(pixels, change);
      state.set(change);
      for (const { x, y, lane } of patches) addPosition(positions.subarray(width), width, grid, x, y, state, lane);
      if (first > 0) return;
      for (let channel = 0; channel < width; channel++)
        state[LANES * channel] = tensors["embeddings.cls_token"][channel] + positions[channel];
    };
  };

  const block = (index: number) => {
    const name = `encoder.layer.${index}`;
    const [query, dense, expand, contract] = [
      "attention.attention.query",
      "attention.output.dense",
      "mlp.fc1",
      "mlp.fc2",
    ].map((part) => linear(`${name}.${part}`));
    const headLength = HEAD_WIDTH * paddedTokens;
    const heads = Array.from({ length: width / HEAD_WIDTH }, (_, head) => {
      const ofHead = (all: readonly Float32Array[]) =>
        all[index & 1].subarray(head * headLength, (head + 1) * headLength);
      return {
        keys: quantised(ofHead(inference.keys), HEAD_WIDTH),
        values: quantised(ofHead(inference.values), paddedTokens),
        input: queries.subarray(LANES * HEAD_WIDTH * head),
        output: attended.subarray(LANES * HEAD_WIDTH * head),
      };
    });
    return (state: Float32Array) => {
      norm(`${name}.norm1`, state);
      query(normed, queries);
      for (const { keys, values, input, output } of heads) {
        multiply(keys, noBias, input, attention, paddedTokens, HEAD_WIDTH);
        softmax(attention, tokens, 1 / Math.sqrt(HEAD_WIDTH));
        // The tokens that only pad the last panel get no attention.
        attention.fill(0, LANES * tokens);
        multiply(values, noBias, attention, output, HEAD_WIDTH, paddedTokens);
      }
      dense(attended, change);
      addScaled(state, change, tensors[`${name}.layer_scale1.lambda1`]);

      norm(`${name}.norm2`, state);
      expand(normed, hidden);
      gelu(hidden, hiddenWidth);
      contract(hidden, change);
      addScaled(state, change, tensors[`${name}.layer_scale2.lambda1`]);
    };
  };

  const keysAndValues = (index: number) => {
    const name = `encoder.layer.${index}`;
    const [key, value] = ["key", "value"].map((part) => linear(`${name}.attention.attention.${part}`));
    const [keys, values] = [inference.keys[index & 1], inference.values[index & 1]];
    return (state: Float32Array, first: number) => {
      norm(`${name}.norm1`, state);
      key(normed, newKeys);
      value(normed, newValues);
      for (let channel = 0, at = 0; channel < width; channel++) {
        const inHead = channel % HEAD_WIDTH;
        for (let token = first; token < first + LANES; token++, at++) {
          keys[(channel - inHead) * paddedTokens + token * HEAD_WIDTH + inHead] = newKeys[at];
          values[channel * paddedTokens + token] = newValues[at];
        }
      }
    };
  };

  const output = (slot: number) => (state: Float32Array, first: number) => {
    norm("layernorm", state);
    for (let token = first; token < Math.min(tokens, first + LANES); token++) {
      const start = (token * blocks.length + slot) * width;
      for (let channel = 0; channel < width; channel++)
        inference.output[start + channel] = normed[LANES * channel + token - first];
    }
  };

  return function* (step: number): Generator<void, void, void> {
    used = { levels: 0, rows: 0, biases: 0 };
    const parts = [
      step === 0 ? embedding() : block(step - 1),
      ...(blocks.includes(step) ? [output(blocks.indexOf(step))] : []),
      ...(step < Math.max(...blocks) ? [keysAndValues(step)] : []),
    ];
    const take = () => Atomics.add(inference.nextPanels, step, 1);
    for (let panel = take(); panel < panels; panel = take()) {
      const state = inference.stream.subarray(panel * LANES * width, (panel + 1) * LANES * width);
      for (const part of parts) part(state, panel * LANES);
      yield;
    }
  };
}
