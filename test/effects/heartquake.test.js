import { expect, test } from "vitest";
import { longTest, makePng, play, rgbaFrames, sandbox } from "../support/index.js";

const still = (params, more) => play({ effect: "heartquake", frames: 1, ...more, params: { splashes: [], ...params } });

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

test("relief gives raised water other colours, and leaves flat water alone", async () => {
  const frame = async (relief, splashes) =>
    (await rgbaFrames({ effect: "heartquake", params: { relief, splashes } }, [20]))[0];
  const word = [{ type: "text", text: "HI" }];
  expect((await frame(8, [])).equals(await frame(0, []))).toBe(true);
  expect((await frame(8, word)).equals(await frame(0, word))).toBe(false);
});

longTest("crop takes the rows that a wide heartquake loses from its sky alone", async () => {
  const frameOf = async (height, crop) =>
    (await rgbaFrames({ extends: "title", width: 160, height, params: { crop } }, [30]))[0];
  const [whole, wide] = [await frameOf(100, "evenly"), await frameOf(60, "sky")];
  const worst = Math.max(...wide.map((level, at) => Math.abs(level - whole[at + 4 * 160 * 40])));
  expect(worst).toBeLessThanOrEqual(1);
});
