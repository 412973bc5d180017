// DINOv2's vision transformer (Oquab and others, 2023), with the tensor names that Hugging Face gives it.
//
// Tokens meet only in attention, through each other's keys and values. So the network runs in steps, within which each
// panel of tokens is independent. Step 0 embeds the patches, and step N runs block N. Each ends by making the keys and
// values for the next.

import type { Picture } from "../raster/bitmap.js";
import { addPosition, PATCH, PATCH_VALUES, readPatch } from "./embedding.js";
import { addScaled, LANES, layerNorm, workspace } from "./operations.js";
import { type Tensors, tensorsIn } from "./safetensors.js";

const HEAD_WIDTH = 64;

/** One pass of the network over a picture. Its arrays are shared among threads. */
export interface Inference {
  /** A safetensors file. */
  readonly weights: SharedArrayBuffer;
  /** Its sides are whole numbers of patches. */
  readonly picture: Picture;
  /** The class token, and then the patches row by row. */
  readonly tokens: number;
  readonly panels: number;
  readonly width: number;
  /** The blocks whose results are wanted, counting from 1, in rising order. */
  readonly blocks: readonly number[];
  /** The residual stream, panel by panel. */
  readonly stream: Float32Array;
  /** One of each is read while the other is written. Keys are by head, token and channel; values by channel and token. */
  readonly keys: readonly Float32Array[];
  readonly values: readonly Float32Array[];
  /** For each token, its vector after each of `blocks`, through the final layer norm. */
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

/** Returns what takes panels through a step, until no thread has any left. It yields after each. */
export function stepRunner(inference: Inference) {
  const { picture, tokens, panels, width, blocks } = inference;
  const tensors: Tensors = tensorsIn(inference.weights);
  const padded = panels * LANES;
  const inner = tensors["encoder.layer.0.mlp.fc1.bias"].length;
  const { arrays, multiply, softmax, gelu } = workspace({
    parameters: (width + 1) * (4 * width + 2 * inner + PATCH_VALUES),
    keys: padded * width,
    values: padded * width,
    zeros: Math.max(padded, HEAD_WIDTH),
    normed: LANES * width,
    projected: LANES * width,
    scores: LANES * padded,
    wide: LANES * Math.max(inner, PATCH_VALUES),
  });
  const { normed, projected, scores, wide, zeros } = arrays;

  /** A linear layer. Its parameters are copied to where the kernel can read them, and stay until the next step. */
  let used = 0;
  const linear = (name: string) => {
    const [matrix, bias] = [tensors[`${name}.weight`], tensors[`${name}.bias`]].map((tensor) => {
      arrays.parameters.set(tensor, used);
      used += tensor.length;
      return arrays.parameters.subarray(used - tensor.length, used);
    });
    return (input: Float32Array, output: Float32Array) =>
      multiply(matrix, bias, input, output, bias.length, matrix.length / bias.length);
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
      wide.fill(0);
      for (const { x, y, lane } of patches) readPatch(picture, x, y, wide, lane);
      project(wide, projected);
      state.set(projected);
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
    arrays.keys.set(inference.keys[index & 1]);
    arrays.values.set(inference.values[index & 1]);
    return (state: Float32Array) => {
      norm(`${name}.norm1`, state);
      query(normed, projected);
      for (let channel = 0; channel < width; channel += HEAD_WIDTH) {
        multiply(
          arrays.keys.subarray(channel * padded),
          zeros,
          projected.subarray(LANES * channel),
          scores,
          padded,
          HEAD_WIDTH,
        );
        softmax(scores, tokens, 1 / Math.sqrt(HEAD_WIDTH));
        scores.fill(0, LANES * tokens);
        multiply(
          arrays.values.subarray(channel * padded),
          zeros,
          scores,
          normed.subarray(LANES * channel),
          HEAD_WIDTH,
          padded,
        );
      }
      dense(normed, projected);
      addScaled(state, projected, tensors[`${name}.layer_scale1.lambda1`]);

      norm(`${name}.norm2`, state);
      expand(normed, wide);
      gelu(wide, inner);
      contract(wide, projected);
      addScaled(state, projected, tensors[`${name}.layer_scale2.lambda1`]);
    };
  };

  const keysAndValues = (index: number) => {
    const name = `encoder.layer.${index}`;
    const [key, value] = ["key", "value"].map((part) => linear(`${name}.attention.attention.${part}`));
    const [keys, values] = [inference.keys[index & 1], inference.values[index & 1]];
    return (state: Float32Array, first: number) => {
      norm(`${name}.norm1`, state);
      key(normed, projected);
      value(normed, wide);
      for (let channel = 0, at = 0; channel < width; channel++) {
        const inHead = channel % HEAD_WIDTH;
        for (let token = first; token < first + LANES; token++, at++) {
          keys[(channel - inHead) * padded + token * HEAD_WIDTH + inHead] = projected[at];
          values[channel * padded + token] = wide[at];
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
    used = 0;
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
