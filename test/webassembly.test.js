// Every kernel must give the very result of its plain version.

import { readdirSync } from "node:fs";
import { basename } from "node:path";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { yuvConverter } from "../src/encode/ffmpeg/yuv.js";
import { random } from "../src/maths/noise.js";
import { createSampler } from "../src/water/refraction/sampler.js";
import { gridMaths } from "../src/water/waves/grids.js";
import { sineSum } from "../src/water/wind/sines.js";
import { kernelNamed } from "../src/webassembly.js";
import { ROOT, rgbaFrames, sampled, seeded } from "./support/index.js";

afterEach(() => vi.unstubAllEnvs());

async function expectSame(work) {
  vi.stubEnv("WATER_FX_KERNELS", "");
  const fast = await work();
  vi.stubEnv("WATER_FX_KERNELS", "off");
  const bytes = ({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength).toString("hex");
  expect(bytes(fast) === bytes(await work())).toBe(true);
}

const forAll = (runs, record, work) =>
  fc.assert(
    fc.asyncProperty(fc.record(record), (values) => expectSame(() => work(values))),
    seeded(runs),
  );

const side = fc.integer({ min: 1, max: 21 });
const SIZED = { width: side, height: side, seed: fc.nat() };
const filled = (Type, length, seed, span) => new Type(length).map((_, at) => (random(seed, at) - 0.5) * span);

test("every kernel starts, unless they are switched off", () => {
  const files = readdirSync(`${ROOT}/src`, { recursive: true }).filter((file) => file.endsWith(".kernel.ts"));
  const started = () => files.map((file) => kernelNamed(basename(file, ".kernel.ts"))({}) !== undefined);
  expect(new Set(started())).toEqual(new Set([true]));
  vi.stubEnv("WATER_FX_KERNELS", "off");
  expect(new Set(started())).toEqual(new Set([false]));
});

test("the wave step and the mix, saturation included", () =>
  forAll(
    100,
    { ...SIZED, shift: fc.integer({ min: 1, max: 15 }), weight: fc.nat(4096) },
    ({ width, height, seed, shift, weight }) => {
      const isInner = (cell) =>
        cell % width > 0 && cell % width < width - 1 && cell > width && cell < width * (height - 1);
      const [newer, older] = [seed, ~seed].map((planeSeed) =>
        filled(Int16Array, width * height, planeSeed, 65_535).map((value, cell) => (isInner(cell) ? value : 0)),
      );
      const { integrate, mix } = gridMaths({ width, height });
      integrate(newer, older, shift);
      return Int16Array.of(...older, ...mix(newer, older, weight));
    },
  ));

test("the lake's sines", () => {
  const steepness = fc.integer({ min: -8000, max: 8000 });
  const wave = fc.tuple(fc.nat(65_536), fc.integer({ min: -32_768, max: 32_768 }), steepness, steepness);
  return forAll(60, { samples: side, waves: fc.array(wave) }, ({ samples, waves }) => {
    const { slopes, addWave } = sineSum(samples);
    for (const one of waves) addWave(...one);
    return slopes;
  });
});

test("the sampler, with any edges, alpha, mask and light", () => {
  const more = {
    edges: fc.constantFrom("clamp", "wrap", "mirror"),
    alpha: fc.constantFrom(0, 90, 255, undefined),
    reach: fc.constantFrom(0, 300, 700, 20_000),
    smooth: fc.boolean(),
    masked: fc.boolean(),
    baseShade: fc.constantFrom(0, 128),
  };
  return forAll(300, { ...SIZED, ...more }, ({ width, height, seed, alpha, reach, smooth, masked, ...options }) => {
    const pixels = width * height;
    const data = filled(Uint8Array, 4 * pixels, seed, 512).map((value, at) =>
      at % 4 === 3 ? (alpha ?? value) : value,
    );
    const feather = filled(Uint8Array, pixels, ~seed, 512).map((value) => (value < 60 ? 0 : Math.min(255, 2 * value)));
    const mask = masked ? { feather, wet: feather.map((value) => Number(value > 0)) } : undefined;
    const colours = { shadeColour: [9, 250, 70], highlightColour: [255, 3, 140] };
    const target = new Uint8Array(4 * pixels);
    const field = { row: (y) => filled(Int32Array, 4 * width, seed + y + 1, reach) };
    createSampler({ width, height, smooth }, { ...options, ...colours, mask })(field, { width, height, data }, target);
    return target;
  });
});

test("the conversion to YUV, at odd sizes too", () =>
  forAll(100, SIZED, ({ seed, ...size }) =>
    yuvConverter({}, size)(filled(Uint8Array, 4 * size.width * size.height, seed, 512)),
  ));

test.each(
  sampled([
    { effect: "ripple", params: { refractionX: 0.25, light: { strength: 8 } } },
    { effect: "ripple", smooth: true, design: { width: 30, height: 20 } },
    {
      effect: "ripple",
      smooth: true,
      params: { refractionX: 0.25, light: { gloss: 0.6, caustics: 3, direction: 100 } },
    },
    { effect: "heartquake", smooth: true, params: { relief: 5, sky: "transparent" } },
    { effect: "heartquake", smooth: true, design: { width: 44, height: 90 }, params: { heightStep: 1 } },
    { effect: "fluid", smooth: true, params: { view: "floor" } },
    { effect: "fluid", smooth: true },
    { effect: "sea", smooth: true, params: { strength: 4 } },
    { effect: "sea", params: { strength: 0.5 } },
    { effect: "flow", smooth: true, params: { speed: 9, streaks: 4 } },
    { effect: "flow", params: { image: "builtin:logo", background: "transparent", fit: "contain" } },
  ]),
)("whole frames of %j", (preset) =>
  expectSame(async () => Buffer.concat(await rgbaFrames({ ...preset, width: 101, height: 63 }, [3, 25]))),
);
