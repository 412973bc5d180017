import { describe, expect, test } from "vitest";
import { drawBuiltin } from "../../src/pictures/builtin/index.js";
import { psnr, withoutAlpha } from "../support/decode.js";
import { differingPixels, makePng, play, rgbaFrames, sandbox } from "../support/index.js";

const drop = [{ type: "drop", x: 32, y: 32, radius: 5, height: -1500 }];
const pool = (picture, params, frames = 12) =>
  play(
    { effect: "ripple", width: 65, height: 65, frames, params: { image: "a.png", ...params } },
    sandbox({ "a.png": picture }).root,
  );
const colourAt = (x, y) => [x * 3.9, y * 3.9, 128 + 100 * Math.sin((x * y) / 200)].map(Math.round);
const detailed = makePng(65, 65, colourAt);

test("still water shows a picture of many colours closely, and one of few exactly", async () => {
  const wanted = (at) =>
    Buffer.from([...Array(65 * 65).keys()].flatMap((pixel) => at(pixel % 65, Math.floor(pixel / 65))));
  const { rgb } = await play({ effect: "ripple", frames: 1, params: { image: "builtin:pool", splashes: [] } });
  expect(psnr(rgb[0], withoutAlpha((await drawBuiltin("pool")).data))).toBeGreaterThan(33);
  const few = (x, y) => [(x % 9) * 20, (y % 7) * 30, 5];
  expect((await pool(makePng(65, 65, few), { splashes: [] })).rgb[11]).toEqual(wanted(few));
});

test("calm areas never change, and all is as before once the water settles", async () => {
  const { indices } = await pool(detailed, { splashes: [{ ...drop[0], frame: 1 }] }, 300);
  expect(differingPixels(indices[0], indices[10])).toBeGreaterThan(200);
  expect(indices[10].subarray(0, 65 * 15)).toEqual(indices[0].subarray(0, 65 * 15));
  expect(indices[299]).toEqual(indices[0]);
});

test("each slope shifts its own axis", async () => {
  const stripes = makePng(65, 65, (_, y) => y * 3);
  const moved = async (params) => {
    const { indices } = await pool(stripes, {
      light: { strength: 0 },
      splashes: [{ ...drop[0], frame: 1 }],
      ...params,
    });
    return differingPixels(indices[0], indices[11]);
  };
  expect(await moved({ refractionY: 65_536 })).toBe(0);
  expect(await moved({ refractionX: 65_536 })).toBeGreaterThan(50);
});

test("a bump is bright on the side of the light", async () => {
  const sides = async (direction) => {
    const [frame] = (
      await pool(detailed, { image: false, light: { direction }, splashes: [{ ...drop[0], height: 200 }] }, 1)
    ).indices;
    return [Math.sign(frame[29 * 65 + 32] - frame[35 * 65 + 32]), Math.sign(frame[32 * 65 + 35] - frame[32 * 65 + 29])];
  };
  expect((await sides(0))[0]).toBe(1);
  expect((await sides(180))[0]).toEqual(-1);
  expect((await sides(90))[1]).toBe(1);
});

test("a flat colour is lit in many shades of its own hue", async () => {
  const { indices, palette } = await pool(
    makePng(65, 65, () => [0, 80, 200]),
    { splashes: drop },
  );
  const shades = [...new Set(indices[11])].map((index) => palette[index]);
  expect(shades.length).toBeGreaterThanOrEqual(12);
  for (const [red, green, blue] of shades) expect((green - red) / (blue - red)).toBeCloseTo(0.4, 1);
});

test("classic still water is the picture at half brightness", async () => {
  expect([
    ...(
      await pool(
        makePng(65, 65, () => [201, 80, 7]),
        { mode: "classic", splashes: [] },
      )
    ).rgb[0].subarray(0, 3),
  ]).toEqual([100, 40, 3]);
});

const reds = (frame) => frame.filter((_, at) => at % 4 === 0);

describe.each([false, true])("with smooth %s", (smooth) => {
  /** One drop on a grey picture. */
  async function levels(params, frame, drop = {}) {
    const { root } = sandbox({ "grey.png": makePng(81, 81, () => 120) });
    const splashes = [{ type: "drop", x: 40, y: 40, radius: 3, height: -1500, ...drop }];
    const preset = { effect: "ripple", width: 81, height: 81, frames: 200, smooth };
    const all = { image: "grey.png", dampingShift: 8, splashes, ...params };
    return reds((await rgbaFrames({ ...preset, params: all }, [frame], { cwd: root }))[0]);
  }
  const unrest = (values) => values.reduce((sum, value) => sum + Math.abs(value - 120), 0);

  test("rings sends out more rings", async () => {
    const crests = async (rings) => {
      const row = (await levels({}, 45, { rings })).subarray(40 * 81, 40 * 81 + 40);
      return row.filter((value, x) => value < 114 && !(row[x - 1] < 114)).length;
    };
    expect(await crests(4)).toBeGreaterThanOrEqual((await crests(1)) + 2);
  });

  test("open edges let the waves run out", async () => {
    expect(unrest(await levels({ edges: "open" }, 150))).toBeLessThan(unrest(await levels({}, 150)) / 5);
  });

  test("shade and highlight are set apart", async () => {
    const [lit, shaded] = [await levels({ light: { shade: 0 } }, 20), await levels({ light: { highlight: 0 } }, 20)];
    expect(Math.min(...lit)).toBeGreaterThanOrEqual(118);
    expect(Math.max(...lit)).toBeGreaterThan(130);
    expect(Math.min(...shaded)).toBeLessThan(110);
    expect(Math.max(...shaded)).toBeLessThanOrEqual(122);
  });

  test("caustics brighten and darken with no other light", async () => {
    const values = await levels({ light: { shade: 0, highlight: 0, caustics: 2 } }, 20);
    expect(Math.min(...values)).toBeLessThan(112);
    expect(Math.max(...values)).toBeGreaterThan(128);
  });
});
