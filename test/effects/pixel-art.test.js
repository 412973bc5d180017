import { expect, test } from "vitest";
import { checkPreset, findMask, openAnimation, render } from "../../dist/index.js";
import { decodeGif } from "../support/decode.js";
import { makePhoto, makePng, sandbox } from "../support/index.js";

const [WIDTH, HEIGHT, HORIZON] = [48, 32, 14];
const [SKY, SEA, CREST, OUTLINE, SAND] = [
  [110, 200, 240],
  [30, 100, 190],
  [70, 150, 220],
  [15, 25, 70],
  [240, 200, 110],
];
const toIsland = (x, y) => Math.max(Math.abs(x - 30) - 5, Math.abs(y - 23) - 2);
const isWater = (x, y) => y >= HORIZON && toIsland(x, y) > 1;
const scene = (x, y) => {
  if (toIsland(x, y) <= 1) return toIsland(x, y) === 1 ? OUTLINE : SAND;
  return y < HORIZON ? SKY : (x + 5 * y) % 7 < 3 ? CREST : SEA;
};

async function open(picture, params) {
  const box = sandbox({ "a.png": picture });
  const preset = await checkPreset({ extends: "pixel-art", params: { image: "a.png", ...params } }, { cwd: box.root });
  const warnings = [];
  const { width, height, drawRgba } = await openAnimation(preset, { onWarning: (message) => warnings.push(message) });
  const frames = [];
  for (let frame = 0; frame < preset.frames; frame++) frames.push(new Uint32Array((await drawRgba(frame)).buffer));
  const moves = (x, y) => frames.some((frame) => frame[y * width + x] !== frames[0][y * width + x]);
  const places = [...frames[0].keys()].map((at) => [at % width, Math.floor(at / width)]);
  return {
    box,
    preset,
    width,
    height,
    frames,
    warnings,
    places,
    moves,
    colours: new Set(frames.flatMap((frame) => [...frame])),
  };
}

const wordOf = (colour) => new Uint32Array(Uint8Array.from([...colour, 255]).buffer)[0];
const OWN = new Set([SKY, SEA, CREST, OUTLINE, SAND].map(wordOf));

test("it keeps the size and the colours, and moves the water and nothing else", async () => {
  const { preset, width, height, colours, places, moves, frames, warnings } = await open(makePng(WIDTH, HEIGHT, scene));
  expect({ width, height, scale: preset.scale }).toEqual({ width: WIDTH, height: HEIGHT, scale: [16, 16] });
  expect(colours).toEqual(OWN);
  expect(places.filter(([x, y]) => moves(x, y) && !isWater(x, y))).toEqual([]);
  expect(places.filter(([x, y]) => moves(x, y)).length).toBeGreaterThan(400);
  const land = [OUTLINE, SAND].map(wordOf);
  expect(places.filter(([x, y], at) => isWater(x, y) && frames.some((frame) => land.includes(frame[at])))).toEqual([]);
  expect(warnings).toEqual([]);
});

test("a picture that was saved enlarged, and cropped, keeps its grid", async () => {
  const small = await open(makePng(WIDTH, HEIGHT, scene));
  const cellOf = (x, y) => [Math.floor((x + 1) / 3), Math.floor((y + 2) / 3)];
  const large = await open(makePng(3 * WIDTH - 1, 3 * HEIGHT - 2, (x, y) => scene(...cellOf(x, y))));
  const expected = large.places.map(([x, y]) => cellOf(x, y)).map(([x, y]) => small.frames[7][y * WIDTH + x]);
  expect([...large.frames[7]]).toEqual(expected);
});

test("transparency stays, and a GIF of it has the picture's own colours", async () => {
  const { box, preset, frames, places } = await open(
    makePng(WIDTH, HEIGHT, (x, y) => (y < HORIZON || x < 4 ? [0, 0, 0, 0] : scene(x, y))),
  );
  expect(places.filter(([x, y], at) => frames.some((frame) => (frame[at] === 0) !== (y < HORIZON || x < 4)))).toEqual(
    [],
  );
  await render({ ...preset, scale: [1, 1] }, { output: box.path("a.gif") });
  const [rgb] = decodeGif(box.read("a.gif")).frames;
  const shown = places.flatMap((_, at) => (frames[0][at] === 0 ? [] : wordOf(rgb.subarray(3 * at, 3 * at + 3))));
  expect(shown).toEqual([...frames[0]].filter((pixel) => pixel !== 0));
});

test("a stroke marks water of any colour, and a land stroke takes it away", async () => {
  const lava = (x, y) => (y < HORIZON ? [40, 30, 30] : (x + 5 * y) % 7 < 3 ? [250, 160, 30] : [220, 60, 20]);
  const stroke = [
    [
      [0.1, 0.8],
      [0.4, 0.8],
    ],
  ];
  expect((await open(makePng(WIDTH, HEIGHT, lava))).warnings.join()).toMatch(/no water was found.*mode=reflect/);
  const marked = await open(makePng(WIDTH, HEIGHT, lava), { mask: { water: stroke } });
  expect(marked.moves(44, 30)).toBe(true);
  expect((await open(makePng(WIDTH, HEIGHT, scene), { mask: { land: stroke } })).moves(10, 30)).toBe(false);
});

test("reflect adds water under the whole picture, in its colours", async () => {
  const { height, colours, places, moves, frames } = await open(makePng(WIDTH, HEIGHT, scene), { mode: "reflect" });
  expect(height).toBe(51);
  expect([...colours].filter((colour) => !OWN.has(colour))).toEqual([]);
  expect(places.filter(([x, y], at) => y < HEIGHT && frames[5][at] !== wordOf(scene(x, y)))).toEqual([]);
  expect(places.filter(([x, y]) => moves(x, y)).length).toBeGreaterThan(100);
});

test("a photo gets a warning that names a better preset", async () => {
  expect((await open(makePhoto(60, 40))).warnings).toContainEqual(
    expect.stringMatching(/too many for pixel art.*preset sea/),
  );
});

const movingIn = ({ places, moves }, left = 0, top = 0) =>
  new Set(places.filter(([x, y]) => moves(x, y)).map(([x, y]) => `${x - left},${y - top}`));

test.each([
  ["a dark bar", [30, 30, 44], 0, 4],
  ["a navy bar", [20, 30, 90], 0, 4],
  ["a parchment bar", [230, 210, 160], 0, 4],
  ["a golden frame", [220, 170, 60], 3, 3],
  ["a white frame", [255, 255, 255], 1, 1],
])("%s leaves the water as it is without one", async (_, colour, side, top) => {
  const framed = makePng(WIDTH + 2 * side, HEIGHT + top + side, (x, y) =>
    x < side || x >= WIDTH + side || y < top || y >= HEIGHT + top ? colour : scene(x - side, y - top),
  );
  const plain = await open(makePng(WIDTH, HEIGHT, scene), { sparkles: 0 });
  const inner = (opened, ...corner) => [...movingIn(opened, ...corner)].filter((place) => !/^(0|1|46|47),/.test(place));
  expect(inner(await open(framed, { sparkles: 0 }), side, top)).toEqual(inner(plain));
});

test("a low evening sky is no bar, so the sea under it moves", async () => {
  const evening = makePng(WIDTH, HEIGHT, (x, y) =>
    y < 6 ? [250, 170, 140] : y > 26 ? SAND : scene(x + 100, y + HORIZON),
  );
  expect([...movingIn(await open(evening))].filter((place) => place.endsWith(",9")).length).toBeGreaterThan(10);
});

test("all the sea of a map moves, round its island", async () => {
  const map = (x, y) => (Math.hypot(x - 24, y - 16) < 7 ? SAND : y % 2 === 0 && (x + 3 * y) % 8 < 3 ? CREST : SEA);
  const rows = new Set(
    [...movingIn(await open(makePng(WIDTH, HEIGHT, map), { sparkles: 0 }))].map((place) => Number(place.split(",")[1])),
  );
  expect([...rows].filter((row) => row % 2 === 0)).toHaveLength(HEIGHT / 2);
});

test.each([
  [4.67, () => false, "4.7"],
  [4, (x, y) => y === 120 && x > 150 && x % 3 > 0, "4"],
])("art that is enlarged unevenly, %f times, gets a warning", async (factor, isSigned, said) => {
  const enlarged = makePng(Math.round(WIDTH * factor), Math.round(HEIGHT * factor), (x, y) =>
    isSigned(x, y) ? SAND : scene(Math.floor(x / factor), Math.floor(y / factor)),
  );
  expect((await open(enlarged)).warnings).toEqual([
    expect.stringMatching(`enlarged about ${said} times.* about 48x32`),
  ]);
});

test("water in which no motion would show gets a warning", async () => {
  const flat = makePng(WIDTH, HEIGHT, (_, y) => (y < HORIZON ? [150, 60, 30] : SEA));
  expect((await open(flat)).warnings).toEqual([expect.stringMatching(/so nothing moves/)]);
});

test.each([
  ["the same wave marks is water", (x, y) => y % 4 === 1 && (x + 5 * y) % 16 < 4, 255],
  ["a few stars is sky", (x, y) => y % 4 === 1 && (x + 5 * y) % 16 < 1, 0],
])("above a causeway, blue with %s", async (_, isMarkAbove, level) => {
  const isMark = (x, y) => (y < 20 ? isMarkAbove(x, y) : y % 4 === 1 && (x + 5 * y) % 16 < 4);
  const art = makePng(64, 48, (x, y) =>
    y >= 20 && y < 28 ? [160, 145, 110] : isMark(x, y) ? [140, 225, 235] : [40, 112, 192],
  );
  const { bytes } = await findMask({
    extends: "pixel-art",
    params: { image: sandbox({ "a.png": art }).path("a.png") },
  });
  expect([10, 24, 40].map((y) => bytes[64 * y + 30])).toEqual([level, 0, 255]);
});
