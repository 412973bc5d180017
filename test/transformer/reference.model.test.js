import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readWeights } from "../../src/model/file.js";
import { runNetwork } from "../../src/transformer/index.js";
import { relativeError } from "../support/decode.js";

test("DINOv2-small gives what the transformers library does, to 0.3%", async () => {
  const { tokens } = JSON.parse(readFileSync(new URL("reference.json", import.meta.url)));
  const levelsAt = (x, y) => [0, 1, 2].map((channel) => (x * x + 3 * x * y + 7 * y + 85 * channel) % 256);
  const data = Uint8Array.from(
    { length: 98 * 70 * 4 },
    (_, at) => levelsAt((at >> 2) % 98, Math.floor(at / 4 / 98))[at & 3] ?? 255,
  );
  const output = await runNetwork(await readWeights(), { width: 98, height: 70, data }, [12]);
  const sampled = tokens.flatMap((values, token) => values.map((_, at) => output[384 * token + 64 * at]));
  expect(sampled.length).toBe(36 * 6);
  expect(relativeError(sampled, tokens.flat())).toBeLessThan(0.003);
});
