import { expect, test } from "vitest";
import { makePng, sampled, sandbox } from "../support/index.js";

const GRAIN = makePng(321, 201, (x, y) => [(x * y * 31) & 255, (x * 7 + y * y) & 255, (x ^ y) & 255]);

test.each(
  sampled([
    ["by halves", { effect: "underwater", width: 321, height: 201, params: { image: "grain.png" } }],
    ["with transparency", { effect: "heartquake" }],
    ["with loss", { effect: "underwater", width: 160, height: 100, lossy: 60, params: { image: "grain.png" } }],
  ]),
)("a GIF coded %s has the same bytes without the kernels", (_, preset) => {
  const box = sandbox({ "a.json": { ...preset, frames: 4 }, "grain.png": GRAIN });
  const [fast, plain] = ["", "off"].map((value) =>
    box.spawn("render a.json -o - --format gif", { env: { WATER_FX_KERNELS: value } }),
  );
  expect(fast.status).toBe(0);
  expect(plain.status).toBe(0);
  expect(fast.bytes.equals(plain.bytes)).toBe(true);
});
