import { expect, test, vi } from "vitest";
import { random } from "../../src/maths/noise.js";
import { runNetwork } from "../../src/transformer/index.js";
import { relativeError } from "../support/decode.js";

const [WIDTH, INNER, BLOCKS, HEAD, PATCH] = [128, 64, 2, 64, 14];
const GRID = 3;

/** A small network of DINOv2's shape. Its grid of positions is the picture's own, so they need no resizing. */
function madeTensors() {
  const tensors = {};
  const add = (name, length, scale, mean = 0) => {
    const seed = Object.keys(tensors).length;
    tensors[name] = Float32Array.from({ length }, (_, at) => mean + scale * (2 * random(seed, at) - 1));
  };
  const linear = (name, rows, depth) => [
    add(`${name}.weight`, rows * depth, 2 / Math.sqrt(depth)),
    add(`${name}.bias`, rows, 0.3),
  ];
  const norm = (name) => [add(`${name}.weight`, WIDTH, 0.3, 1), add(`${name}.bias`, WIDTH, 0.2)];
  add("embeddings.cls_token", WIDTH, 1);
  add("embeddings.position_embeddings", (1 + GRID * GRID) * WIDTH, 1);
  linear("embeddings.patch_embeddings.projection", WIDTH, 3 * PATCH * PATCH);
  for (let block = 0; block < BLOCKS; block++) {
    const name = `encoder.layer.${block}`;
    for (const part of ["attention.query", "attention.key", "attention.value", "output.dense"])
      linear(`${name}.attention.${part}`, WIDTH, WIDTH);
    linear(`${name}.mlp.fc1`, INNER, WIDTH);
    linear(`${name}.mlp.fc2`, WIDTH, INNER);
    for (const count of [1, 2]) [norm(`${name}.norm${count}`), add(`${name}.layer_scale${count}.lambda1`, WIDTH, 1)];
  }
  norm("layernorm");
  return tensors;
}

function safetensors(tensors) {
  let end = 0;
  const entries = Object.entries(tensors).map(([name, { byteLength }]) => {
    end += byteLength;
    return [name, { dtype: "F32", data_offsets: [end - byteLength, end] }];
  });
  const text = JSON.stringify(Object.fromEntries(entries));
  const header = text.padEnd(8 * Math.ceil(text.length / 8));
  const file = Buffer.from(new SharedArrayBuffer(8 + header.length + end));
  file.writeBigUInt64LE(BigInt(header.length));
  Buffer.concat([Buffer.from(header), ...Object.values(tensors).map(({ buffer }) => Buffer.from(buffer))]).copy(
    file,
    8,
  );
  return file.buffer;
}

const pictureOf = (columns, rows) => ({
  width: PATCH * columns,
  height: PATCH * rows,
  data: Uint8Array.from({ length: 4 * PATCH * PATCH * columns * rows }, (_, at) => 256 * random(99, at)),
});

/** The same network as a textbook writes it, in double precision. */
function textbook(tensors, { width, data }) {
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const dot = (a, b) => sum(a.map((value, at) => value * b[at]));
  const linear = (name, x) =>
    Array.from(
      tensors[`${name}.bias`],
      (bias, row) => bias + dot(x, tensors[`${name}.weight`].subarray(row * x.length)),
    );
  const norm = (name, x) => {
    const centred = x.map((value) => value - sum(x) / WIDTH);
    const deviation = Math.sqrt(dot(centred, centred) / WIDTH + 1e-6);
    return centred.map(
      (value, at) => (value / deviation) * tensors[`${name}.weight`][at] + tensors[`${name}.bias`][at],
    );
  };
  // The normal distribution's share below x, by the midpoint rule.
  const below = (x) =>
    0.5 +
    sum(Array.from({ length: 400 }, (_, step) => Math.exp(-(((x * (step + 0.5)) / 400) ** 2) / 2))) *
      (x / 400 / Math.sqrt(2 * Math.PI));
  const patchOf = (index) =>
    [0, 1, 2].flatMap((channel) =>
      Array.from({ length: PATCH * PATCH }, (_, at) => {
        const [x, y] = [
          (index % GRID) * PATCH + (at % PATCH),
          Math.floor(index / GRID) * PATCH + Math.floor(at / PATCH),
        ];
        return (
          (data[4 * (y * width + x) + channel] / 255 - [0.485, 0.456, 0.406][channel]) / [0.229, 0.224, 0.225][channel]
        );
      }),
    );
  const patches = Array.from({ length: GRID * GRID }, (_, index) =>
    linear("embeddings.patch_embeddings.projection", patchOf(index)),
  );
  let tokens = [[...tensors["embeddings.cls_token"]], ...patches].map((token, index) =>
    token.map((value, at) => value + tensors["embeddings.position_embeddings"][index * WIDTH + at]),
  );
  for (let block = 0; block < BLOCKS; block++) {
    const name = `encoder.layer.${block}`;
    const added = (x, change, count) =>
      x.map((value, at) => value + change[at] * tensors[`${name}.layer_scale${count}.lambda1`][at]);
    const [queries, keys, values] = ["query", "key", "value"].map((part) =>
      tokens.map((x) => linear(`${name}.attention.attention.${part}`, norm(`${name}.norm1`, x))),
    );
    tokens = tokens.map((x, index) => {
      const attended = [0, HEAD].flatMap((start) => {
        const head = (vector) => vector.slice(start, start + HEAD);
        const weights = keys.map((key) => Math.exp(dot(head(queries[index]), head(key)) / Math.sqrt(HEAD)));
        return head(x).map(
          (_, at) =>
            dot(
              weights,
              values.map((value) => value[start + at]),
            ) / sum(weights),
        );
      });
      const middle = added(x, linear(`${name}.attention.output.dense`, attended), 1);
      const wide = linear(`${name}.mlp.fc1`, norm(`${name}.norm2`, middle)).map((value) => value * below(value));
      return added(middle, linear(`${name}.mlp.fc2`, wide), 2);
    });
  }
  return tokens.flatMap((x) => norm("layernorm", x));
}

const TENSORS = madeTensors();
const WEIGHTS = safetensors(TENSORS);

test("it computes what a textbook transformer does", async () => {
  const picture = pictureOf(GRID, GRID);
  const [ours, expected] = [await runNetwork(WEIGHTS, picture, [BLOCKS], { jobs: 1 }), textbook(TENSORS, picture)];
  expect(ours.length).toBe(expected.length);
  expect(relativeError(ours, expected)).toBeLessThan(0.0005);
});

test("its bits are the same on any number of threads, and without the kernel", async () => {
  const run = async (network, jobs) => [...(await network(WEIGHTS, pictureOf(7, 5), [1, 2], { jobs }))];
  const expected = await run(runNetwork, 1);
  expect(await run(runNetwork, 3)).toEqual(expected);
  vi.stubEnv("WATER_FX_KERNELS", "off");
  vi.resetModules();
  const plain = await run((await import("../../src/transformer/index.js")).runNetwork, 1).finally(() =>
    vi.unstubAllEnvs(),
  );
  vi.resetModules();
  expect(plain).toEqual(expected);
});

test("a signal stops it", async () => {
  const signal = AbortSignal.timeout(1);
  await expect(runNetwork(WEIGHTS, pictureOf(30, 30), [2], { signal })).rejects.toMatchObject({ code: "aborted" });
});
