import { describe, expect, test } from "vitest";
import { drawBuiltin } from "../../src/pictures/builtin/index.js";
import { psnr, withoutAlpha } from "../support/decode.js";
import { differingPixels, makePng, play, sandbox } from "../support/index.js";

describe("heartquake", () => {
  const still = (params, more) =>
    play({ effect: "heartquake", frames: 1, ...more, params: { splashes: [], ...params } });

  test("flat water takes indices 116 to 200, orange below a purple sky", async () => {
    const { indices, palette } = await still();
    expect([115, 199].map((y) => indices[0][y * 320])).toEqual([116, 200]);
    const [[red, green, blue], sky] = [palette[160], palette[indices[0][100 * 320]]];
    expect(red > green && green > blue && sky[2] > sky[0] && sky[0] > sky[1]).toBe(true);
  });

  test("the water keeps its proportion at other sizes", async () => {
    const { indices } = await still({ sky: false }, { width: 641, height: 400 });
    expect([229, 230, 399].map((y) => indices[0][y * 641 + 640])).toEqual([0, 116, 200]);
  });

  test("a picture can be the sky", async () => {
    const box = sandbox({ "sky.png": makePng(320, 200, (x) => [x % 100, 7, 9]) });
    expect([...(await still({ sky: box.path("sky.png") })).rgb[0].subarray(126, 129)]).toEqual([42, 7, 9]);
  });

  test("a short palette stands in by colour", async () => {
    expect(new Set((await still({}, { palette: ["black", "orange"] })).indices[0])).toEqual(new Set([0, 1]));
  });

  test("a caption shows from its frame to its until, in its colour", async () => {
    const { indices, palette } = await still(
      { captions: [{ text: "Hi", frame: 2, until: 3, fade: 0, colour: "lime" }] },
      { frames: 5 },
    );
    expect(indices.map((frame) => frame.some((index) => palette[index].join() === "0,255,0"))).toEqual([
      false,
      false,
      true,
      true,
      false,
    ]);
  });
});

describe("ripple", () => {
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
      return [
        Math.sign(frame[29 * 65 + 32] - frame[35 * 65 + 32]),
        Math.sign(frame[32 * 65 + 35] - frame[32 * 65 + 29]),
      ];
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
});

describe("fluid", () => {
  test("a speed of 0 stands still, and an intensity of 0 does not warp", async () => {
    for (const params of [{ speed: 0 }, { intensity: 0 }]) {
      const { indices } = await play({ effect: "fluid", frames: 9, params });
      expect(indices[8]).toEqual(indices[0]);
    }
  });

  test("the floor has a still sky, and its distance is calmer than its foreground even without fog", async () => {
    const { rgb } = await play({ effect: "fluid", frames: 2, params: { view: "floor", fog: 0, pitch: 0 } });
    const change = (top, bottom) => psnr(...rgb.map((frame) => frame.subarray(top * 960, bottom * 960)));
    expect(change(0, 100)).toBe(Infinity);
    expect(change(100, 115)).toBeGreaterThan(change(185, 200) + 10);
  });
});

describe("underwater", () => {
  // Each pixel's grey is its column, and at frame 0 with this period the top rows are not shifted while row 1 is, by -3.
  const row = async (edges, width = 10) => {
    const box = sandbox({ "a.png": makePng(width, 4, (x) => x) });
    const params = { image: "a.png", mode: "horizontal", amplitudeX: -3, periodY: 4, edges };
    return [
      ...(
        await play({ effect: "underwater", width: 10, height: 4, frames: 1, palette: "grey", params }, box.root)
      ).indices[0].subarray(10, 15),
    ];
  };

  test("edges wrap, clamp, mirror, or come from a wider picture", async () => {
    expect(await row("wrap")).toEqual([7, 8, 9, 0, 1]);
    expect(await row("clamp")).toEqual([0, 0, 0, 0, 1]);
    expect(await row("mirror")).toEqual([2, 1, 0, 0, 1]);
    expect(await row("overscan", 16)).toEqual([0, 1, 2, 3, 4]);
  });

  test.each([
    ["water", [115, 90, 75]],
    ["slime", [41, 56, 44]],
    ["lava", [190, 88, 41]],
    ["black", [50, 50, 50]],
    [{ colour: [0, 0, 200], amount: 0.25 }, [75, 75, 125]],
  ])("the tint %j blends the palette", async (tint, expected) => {
    expect(
      (await play({ effect: "underwater", frames: 1, palette: "grey", params: { image: "builtin:checker", tint } }))
        .palette[100],
    ).toEqual(expected);
  });
});

describe.each([
  ["ripple", {}],
  ["ripple", { mode: "classic" }],
  ["underwater", {}],
  ["underwater", { mode: "quake", tint: "lava" }],
])("a mask on %s with %j", (effect, more) => {
  test("is the same as a polygon or a picture, and keeps all outside it still", async () => {
    const box = sandbox({ "mask.png": makePng(80, 50, (_, y) => (y >= 20 ? 255 : 0)) });
    const render = (mask) =>
      play({ effect, width: 80, height: 50, frames: 30, params: { image: "builtin:pool", mask, ...more } }, box.root);
    const { rgb } = await render([
      [0, 20],
      [80, 20],
      [80, 50],
      [0, 50],
    ]);
    expect((await render("mask.png")).rgb).toEqual(rgb);
    const change = (frame, from, to) =>
      frame.subarray(from, to).reduce((sum, value, at) => sum + Math.abs(value - rgb[0][from + at]), 0);
    const motion = (top, bottom) => rgb.reduce((sum, frame) => sum + change(frame, top * 240, bottom * 240), 0);
    expect(motion(0, 20)).toBe(0);
    expect(motion(20, 22) * 2).toBeLessThan(motion(34, 36));
  });
});
